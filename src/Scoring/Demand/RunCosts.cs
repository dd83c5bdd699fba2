using System.Collections.Concurrent;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Solvers;

namespace GotEval.Scoring.Demand;

/// <summary>A run's costs, and whatever its measures derive from them. It is shared by all threads.</summary>
internal sealed class RunCosts(Geography geography)
{
    private readonly ConcurrentDictionary<(Delegate Method, object? Setting), Lazy<object?>> _derived = [];
    private readonly Lazy<CostMatrix> _matrix = new(() => geography.ToCostMatrix());

    public Geography Geography => geography;

    public CostMatrix Matrix => _matrix.Value;

    /// <summary>What costs are divided by before they meet the regulariser.</summary>
    public double ScaleUnder(ScoreSettings settings) => settings.CostScale ?? (Matrix.LargestFinite > 0 ? Matrix.LargestFinite : 1);

    /// <summary>The costs that a cell is solved on: those of the locales, or of the locales at every step.</summary>
    public CostMatrix AmongPlaces(ScoreSettings settings) =>
        (geography.SubPeriods, settings.StepCosts) is ({ } steps, var (early, late)) ? Matrix.OverSteps(steps.Count, early, late) : Matrix;

    /// <summary>The problem of moving a forecast onto actuals under a run's settings.</summary>
    public TransportProblem ProblemOf(ReadOnlySpan<double> forecast, ReadOnlySpan<double> actual, ScoreSettings settings) =>
        new(AmongPlaces(settings), forecast, actual, settings.Lambda, ScaleUnder(settings));

    /// <summary>Runs a static method once for these costs and a setting, and keeps its result for as long as they are kept.</summary>
    public T Derived<TSetting, T>(Func<RunCosts, TSetting, T> derive, TSetting setting) =>
        (T)
            _derived
                .GetOrAdd(
                    (derive, setting),
                    static (key, costs) => new(() => ((Func<RunCosts, TSetting, T>)key.Method)(costs, (TSetting)key.Setting!)),
                    this
                )
                .Value!;
}
