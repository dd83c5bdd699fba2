using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scores;
using MathNet.Numerics.Statistics;

namespace GotEval.Scoring;

/// <summary>Finds locales that usually sell and have no rows at all in a period. Such a locale has most likely not reported.</summary>
internal static class Silences
{
    /// <summary>Where so many sales are expected, none at all has a chance of under one in a million.</summary>
    private const float TellingCount = 15;

    /// <summary>A locale usually sells if it does so in this share of the other periods.</summary>
    private const double Usually = 0.8;

    /// <summary>With fewer periods there is no habit to go by, and the forecasts say what to expect.</summary>
    private const int FewestPeriods = 3;

    private const int MostKept = 100;

    /// <summary>The sales of each period in which some of the products have actuals.</summary>
    public static PeriodSales[] SalesOf(DemandShard shard, int locales)
    {
        var periods = new List<PeriodSales>();
        var least = new double[locales];
        foreach (var (key, actuals, first, count) in shard.Groups)
        {
            if (actuals is not { } rows)
            {
                continue;
            }

            if (periods is not [.., var last] || last.Period != key.Period)
            {
                periods.Add(None(key.Period, locales));
            }

            var sales = AddSold(shard[rows], periods[^1].Sold);

            // Only a locale with no row at all needs its expectation, and a dense product leaves none.
            if (rows.Count < locales && count > 0)
            {
                AddExpected(shard, shard.Cells.Slice(first, count), sales, least, periods[^1].Expected);
            }
        }

        return [.. periods];
    }

    /// <summary>The same by locale, whether or not demand keeps its own period.</summary>
    public static PeriodSales[] SalesOf(DemandShard shard, Geography geography)
    {
        var (sales, locales) = (SalesOf(shard, geography.Places), geography.Locales.Count);
        return geography.SubPeriods is null
            ? sales
            : Array.ConvertAll(sales, all =>
                all.Sold.Chunk(locales)
                    .Zip(all.Expected.Chunk(locales), (sold, expected) => new PeriodSales(all.Period, sold, expected))
                    .Aggregate(Add)
            );
    }

    /// <summary>The sales of more products of the same period, added to a sum that may not have begun.</summary>
    public static PeriodSales Add(PeriodSales? sum, PeriodSales more)
    {
        sum ??= None(more.Period, more.Sold.Length);
        for (var locale = 0; locale < more.Sold.Length; locale++)
        {
            sum.Sold[locale] = float.IsNaN(more.Sold[locale]) ? sum.Sold[locale] : Known(sum.Sold[locale]) + more.Sold[locale];
            sum.Expected[locale] += more.Expected[locale];
        }

        return sum;
    }

    /// <summary>The locales that fell silent, the one with the most sales at stake first.</summary>
    public static List<Silence> Find(IEnumerable<PeriodSales> sales)
    {
        var periods = sales.OrderBy(one => one.Period, Period.Order).ToList();
        var totals = periods.ConvertAll(period => period.Sold.Sum(units => (double)Known(units)));
        var fewAreSilent = periods.ConvertAll(FewAreSilent);
        var found = new List<(Silence Silence, double Loss)>();
        for (var locale = 0; locale < periods.FirstOrDefault()?.Sold.Length; locale++)
        {
            var losses = LossesAt(locale, periods, totals, fewAreSilent).Where(period => period.Loss >= TellingCount).ToList();
            if (losses.Count > 0)
            {
                found.Add((new Silence(locale, losses[^1].Period, losses.Count), losses.Sum(period => period.Loss)));
            }
        }

        return [.. found.OrderByDescending(one => one.Loss).Take(MostKept).Select(one => one.Silence)];
    }

    /// <summary>How many separate sales a locale was expected to make in each period in which it has no rows.</summary>
    /// <remarks>An outage makes its own period look thin, so the size of a sale is taken from the periods in which the locale sold.</remarks>
    private static IEnumerable<(Period Period, double Loss)> LossesAt(
        int locale,
        List<PeriodSales> periods,
        List<double> totals,
        List<bool> fewAreSilent
    )
    {
        var silent = Enumerable.Range(0, periods.Count).Where(period => float.IsNaN(periods[period].Sold[locale])).ToList();
        var selling = Enumerable.Range(0, periods.Count).Where(period => periods[period].Sold[locale] > 0).ToList();
        var share = selling.Sum(period => (double)periods[period].Sold[locale]) / selling.Sum(period => totals[period]);
        share *= selling.Select(period => periods[period].SalesPerUnit).OfType<double>().DefaultIfEmpty(1).Median();
        var usuallySells = periods.Count >= FewestPeriods && selling.Count >= Usually * (periods.Count - 1);

        // A longer outage is one stretch, where lumpy demand comes and goes. A locale that is shut on purpose is not forecast.
        var hasOneGap =
            selling.Count > 0
            && silent is [var first, ..]
            && silent[^1] - first + 1 == silent.Count
            && silent.Count + selling.Count == periods.Count;
        return silent.Select(index =>
        {
            var (period, expected) = (periods[index], periods[index].Expected[locale]);
            var byHabit = usuallySells || (hasOneGap && expected > 0 && fewAreSilent[index]) ? share * totals[index] : 0;
            return (period.Period, periods.Count < FewestPeriods ? Math.Max(byHabit, expected) : byHabit);
        });
    }

    /// <summary>Where many locales have no rows, demand is thin, and one gap tells nothing however large its unit is.</summary>
    private static bool FewAreSilent(PeriodSales period) =>
        3 * period.Sold.Where((units, locale) => float.IsNaN(units) && period.Expected[locale] > 0).Count()
        <= period.Expected.Count(rows => rows > 0);

    private static PeriodSales None(Period period, int locales) =>
        new(period, [.. Enumerable.Repeat(float.NaN, locales)], new float[locales]);

    private static float Known(float units) => float.IsNaN(units) ? 0 : units;

    /// <returns>How many of the rows are positive.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int AddSold(DemandRows actuals, float[] sold)
    {
        var sales = 0;
        for (var row = 0; row < actuals.Count; row++)
        {
            ref var units = ref sold[actuals.Locales[row]];
            units = Known(units) + (actuals.Values[row] > 0 ? (float)actuals.Values[row] : 0);
            sales += actuals.Values[row] > 0 ? 1 : 0;
        }

        return sales;
    }

    /// <summary>
    /// Counts rows, not units, whose size is unknown. Each locale gets its least share in any forecast, so one bad model warns of nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddExpected(DemandShard shard, ReadOnlySpan<DemandCell> forecasts, int rows, double[] least, float[] expected)
    {
        least.AsSpan().Fill(1);
        foreach (ref readonly var forecast in forecasts)
        {
            var locales = shard[forecast.Forecast].Locales;
            var values = shard[forecast.Forecast].Values;
            var total = 0.0;
            foreach (var value in values)
            {
                total += value > 0 ? value : 0;
            }

            var rowsPerUnit = rows / total;
            for (int locale = 0, row = 0; locale < least.Length; locale++)
            {
                var value = row < locales.Length && locales[row] == locale ? values[row++] : 0;
                least[locale] = double.MinNative(least[locale], value > 0 ? value * rowsPerUnit : 0);
            }
        }

        for (var locale = 0; locale < least.Length; locale++)
        {
            expected[locale] += (float)least[locale];
        }
    }
}
