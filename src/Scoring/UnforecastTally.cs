using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Scoring.Measures;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring;

/// <summary>Adds up the actual demand that each series has no row for.</summary>
/// <remarks>
/// A series is held only to the periods that some model forecast at its horizon. So the history in a file of actuals does not count
/// against it, nor the first periods of a backtest, which no long horizon reaches.
/// </remarks>
internal sealed class UnforecastTally
{
    private readonly Dictionary<Period, Amount> _all = [];
    private readonly Dictionary<Series, Amount> _forecast = [];
    private ProductPeriodKey? _key;
    private double _demand;

    /// <summary>Each series that lacks a period which another model has at its horizon, with all the demand of that period.</summary>
    public static IEnumerable<(Series Series, Period Period, double Demand)> SkippedPeriods(IReadOnlyList<Aggregate> periods) =>
        from horizon in periods.GroupBy(row => row.Series.Horizon)
        let all = horizon.Select(row => row.Series).Distinct().ToList()
        from rows in horizon.GroupBy(row => row.Period.GetValueOrDefault())
        where rows.Count() < all.Count
        let demand = rows.Max(Coverage.AllDemandOf)
        from series in all.Except(rows.Select(row => row.Series))
        select (series, rows.Key, demand);

    /// <summary>Gives the rows over all periods their figure, from the rows by period.</summary>
    public static List<Aggregate> AddUp(IEnumerable<Aggregate> models, IReadOnlyList<Aggregate> periods)
    {
        var own = periods.ToLookup(row => row.Series, row => row.ActualUnforecast ?? double.NaN);
        var skipped = SkippedPeriods(periods).ToLookup(one => one.Series, one => one.Demand);
        return [.. models.Select(row => row with { ActualUnforecast = own[row.Series].Sum() + skipped[row.Series].Sum() })];
    }

    /// <summary>Takes cells in stored order, in which those of one product and period are adjacent.</summary>
    public void Add(in CellKey key, ScoreRow cell)
    {
        if (new ProductPeriodKey(key.Period, key.Product) is var product && product != _key)
        {
            (_key, _demand) = (product, Coverage.AllDemandOf(cell));
            Add(_all, key.Period, _demand);
        }

        Add(_forecast, key.Series, _demand);
    }

    public void Add(UnforecastProduct product, ProductTable? table) =>
        Add(_all, product.Key.Period, product.Units * table.WorthOf(product.Key.Product));

    /// <summary>What a series lacks in some periods, which must include all in which it has a cell.</summary>
    public double Of(Series series, params IEnumerable<Period> periods)
    {
        var all = periods.Select(period => _all.GetValueOrDefault(period)).ToList();
        var own = _forecast.GetValueOrDefault(series);

        // Counting the products keeps the rounding of two large sums from passing for lost demand.
        return all.Sum(one => one.Products) == own.Products ? 0 : Math.Max(0, all.Sum(one => one.Units) - own.Units);
    }

    private static void Add<TKey>(Dictionary<TKey, Amount> sums, TKey key, double units)
        where TKey : notnull
    {
        ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(sums, key, out _);
        sum = new(sum.Products + (units > 0 ? 1 : 0), sum.Units + units);
    }

    private readonly record struct Amount(long Products, double Units);
}
