using System.Collections.Concurrent;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Solvers;

namespace GotEval.Scoring.Demand;

/// <summary>A run's costs, and whatever its measures derive from them. It is shared by all threads.</summary>
internal sealed class RunCosts(Geography geography)
{
    private readonly ConcurrentDictionary<(Delegate Method, double? Scale), Lazy<object?>> _derived = [];
    private readonly Lazy<CostMatrix> _matrix = new(() => geography.ToCostMatrix());

    public Geography Geography => geography;

    public CostMatrix Matrix => _matrix.Value;

    /// <summary>What costs are divided by before they meet the regulariser.</summary>
    public double ScaleUnder(ScoreSettings settings) => settings.CostScale ?? (Matrix.LargestFinite > 0 ? Matrix.LargestFinite : 1);

    /// <summary>The problem of moving a forecast onto actuals under a run's settings.</summary>
    public TransportProblem ProblemOf(ReadOnlySpan<double> forecast, ReadOnlySpan<double> actual, ScoreSettings settings) =>
        new(Matrix, forecast, actual, settings.Lambda, settings.CostScale);

    /// <summary>Runs a static method once for these costs and a cost scale, and keeps its result for as long as they are kept.</summary>
    public T Derived<T>(Func<RunCosts, double?, T> derive, double? scale = null) =>
        (T)
            _derived
                .GetOrAdd(
                    (derive, scale),
                    static (key, costs) => new(() => ((Func<RunCosts, double?, T>)key.Method)(costs, key.Scale)),
                    this
                )
                .Value!;
}
