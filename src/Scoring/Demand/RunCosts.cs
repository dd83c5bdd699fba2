using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Solvers;

namespace GotEval.Scoring.Demand;

/// <summary>A run's costs, and whatever its measures derive from them. It is shared by all threads.</summary>
/// <param name="geography">The run's locales.</param>
/// <param name="part">For the costs among some locales only: the run's own, and those locales.</param>
internal sealed class RunCosts(Geography geography, (RunCosts Whole, int[] Locales)? part = null)
{
    private readonly ConcurrentDictionary<(Delegate Method, object? Setting), Lazy<object?>> _derived = [];
    private readonly Lazy<CostMatrix> _matrix = new(() => geography.ToCostMatrix(part?.Locales));
    private readonly Lazy<double> _largest = new(() => LargestCost.Of(geography));
    private readonly ConditionalWeakTable<DemandShard, RunCosts> _ofShards = [];
    private RunCosts? _lastPart;

    public Geography Geography => geography;

    /// <summary>The locales that the rows of <see cref="Matrix"/> stand for. Null when those are all.</summary>
    public int[]? Kept { get; } = part?.Locales;

    public CostMatrix Matrix => _matrix.Value;

    private double Largest =>
        part is var (whole, _) ? whole.Largest
        : geography.MayBeCutDown() ? _largest.Value
        : Matrix.LargestFinite;

    /// <summary>The costs that a shard's cells need, which may be those among its <see cref="LocalesInUse"/> alone.</summary>
    public RunCosts For(DemandShard shard) => geography.MayBeCutDown() ? _ofShards.GetOrAdd(shard, CutDownTo) : this;

    /// <summary>What costs are divided by before they meet the regulariser.</summary>
    public double ScaleUnder(ScoreSettings settings) => settings.CostScale ?? (Largest > 0 ? Largest : 1);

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

    /// <summary>Shards mostly use the same locales, and then share one table.</summary>
    private RunCosts CutDownTo(DemandShard shard)
    {
        if (LocalesInUse.Of(shard, geography.Locales.Count) is not { } used)
        {
            return this;
        }

        lock (_ofShards)
        {
            return _lastPart = used.AsSpan().SequenceEqual(_lastPart?.Kept) ? _lastPart! : new(geography, (this, used));
        }
    }
}
