using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Scores;

namespace GotEval.Scoring.Plans;

/// <summary>Adds plans up by lane and by locale. Its size depends on the lanes in use, not on the number of plans.</summary>
/// <remarks>Lanes lie by destination, so the many that end at a thin cell's few sales are neighbours in memory.</remarks>
/// <param name="locales">The number of locales.</param>
/// <param name="dense">Whether to keep a slot for every lane, which is faster than hashing those in use.</param>
internal sealed class FlowTally(int locales, bool dense)
{
    private readonly (double Units, double Cost)[]? _allLanes = dense ? new (double, double)[locales * locales] : null;
    private readonly Dictionary<int, (double Units, double Cost)> _usedLanes = [];
    private readonly LocaleSums[] _locales = new LocaleSums[locales];
    private readonly Scatter _byCell = new(locales);
    private readonly Scatter _byPeriod = new(locales);
    private LaneSums _unowned;

    // The period that is being taken in. Its plans come together.
    private readonly double[] _periodErrors = new double[locales];
    private double _periodDemand;
    private Period? _period;

    /// <summary>Takes in one plan, with each chain of moves as one lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(PlannedCell cell, Period period)
    {
        Begin(period);
        var (demand, chains) = (cell.Demand, cell.Chains);
        foreach (var chain in CollectionsMarshal.AsSpan(chains.Chains))
        {
            var (from, to, cost) = (LocaleOf(chain.From), LocaleOf(chain.To), chain.Share * demand * chain.Price);
            AddLane((to * _locales.Length) + from, chain.Share * demand, cost);
            _locales[from].CostOfNoActual += cell.HasActualRow[chain.From] ? 0 : cost / 2;
            _locales[to].CostOfNoForecast += cell.HasForecastRow[chain.To] ? 0 : cost / 2;
        }

        _unowned = new(0, _unowned.Units + (chains.Rest.Share * demand), _unowned.Cost + (chains.Rest.Cost * demand));
        AddLocales(cell);
    }

    /// <summary>Takes in one plan with its lanes as they were solved.</summary>
    public void AddAsSolved(PlannedCell cell, PlanLanes plan)
    {
        for (var lane = 0; lane < plan.Count; lane++)
        {
            var (from, to, units) = (LocaleOf(plan.From[lane]), LocaleOf(plan.To[lane]), plan.Share[lane] * cell.Demand);
            AddLane((to * _locales.Length) + from, units, units * cell.Chains.Prices[from, to]);
        }

        AddLocales(cell);
    }

    public void Add(FlowSums sums)
    {
        Begin(sums.Period);
        for (var locale = 0; locale < _locales.Length; locale++)
        {
            var own = sums.Locales[locale];
            _locales[locale] += own;
            _periodErrors[locale] += sums.ByPeriod is null ? own.Surplus - own.Deficit : 0;
            _periodDemand += sums.ByPeriod is null ? own.Actual : 0;
        }

        Array.ForEach(sums.Lanes, lane => AddLane((int)lane.Lane, lane.Units, lane.Cost));
        _unowned = new(0, _unowned.Units + sums.Unowned.Units, _unowned.Cost + sums.Unowned.Cost);
        _byCell.Add(sums.ByCell);
        if (sums.ByPeriod is { } periods)
        {
            _byPeriod.Add(periods);
        }
    }

    /// <summary>Nothing may be added afterwards.</summary>
    public FlowSums ToSums(Series series)
    {
        Begin(null);
        var lanes = _allLanes?.Select((sums, lane) => new LaneSums(lane, sums.Units, sums.Cost)).Where(lane => lane.Units > 0)
            ?? _usedLanes.Select(lane => new LaneSums(lane.Key, lane.Value.Units, lane.Value.Cost)).OrderBy(lane => lane.Lane);
        return new FlowSums(series, _locales, [.. lanes], _unowned, _byCell) { ByPeriod = _byPeriod };
    }

    /// <summary>A plan over steps of time has each locale once in every step.</summary>
    private int LocaleOf(int place) => place < _locales.Length ? place : place % _locales.Length;

    private void Begin(Period? period)
    {
        if (period != _period && _periodDemand > 0)
        {
            _byPeriod.Add(_periodErrors, _periodDemand);
            Array.Clear(_periodErrors);
            _periodDemand = 0;
        }

        _period = period;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddLane(int lane, double units, double cost)
    {
        ref var sums = ref _allLanes is null
            ? ref CollectionsMarshal.GetValueRefOrAddDefault(_usedLanes, lane, out _)
            : ref _allLanes[lane];
        sums = (sums.Units + units, sums.Cost + cost);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLocales(PlannedCell cell)
    {
        var sale = cell.SaleSize;
        ReadOnlySpan<double> errors = cell.Errors,
            actuals = cell.Actuals;
        for (var locale = 0; locale < errors.Length; locale++)
        {
            ref var sums = ref _locales[locale];
            var (error, actual) = (errors[locale], actuals[locale]);
            var forecast = double.MaxNative(0, actual + error);
            sums.Actual += actual;
            sums.Surplus += double.MaxNative(0, error);
            sums.Deficit += double.MaxNative(0, -error);
            sums.SaleSizes += sale * (forecast + actual);
            sums.Unseen += actual > 0 ? 0 : sale * forecast;

            // A Poisson count misses its mean m by 2m where that is small, and by √(2m/π) where it is large.
            sums.Chance += 2 * forecast / Math.Sqrt(1 + (Math.Tau * forecast * cell.SalesPerUnit));
            _periodErrors[locale] += error;
        }

        _periodDemand += cell.Demand;
        _byCell.Add(errors, cell.Demand);
    }
}
