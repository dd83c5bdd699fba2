using GotEval.Contracts;
using GotEval.Scoring.Comparing;

namespace GotEval.Reports.Analysis;

/// <summary>The products and cells that add most to a score. Each adds its own score times its share of the demand.</summary>
internal static class Contributors
{
    /// <summary>A model's costliest products over all horizons, in one period or in all.</summary>
    public static List<Contribution> Products(ScoreLedger ledger, string model, Period? period, int count)
    {
        var (costs, actuals) = (new double[ledger.Products.Count], new double[ledger.Products.Count]);
        foreach (var horizon in ledger.Horizons)
        {
            foreach (var entry in ledger.EntriesOf(new Series(model, horizon)))
            {
                if (period is null || ledger.Periods[ledger.PeriodOf(entry.Group)] == period)
                {
                    costs[ledger.ProductOf(entry.Group)] += entry.Cost;
                    actuals[ledger.ProductOf(entry.Group)] += entry.Actual;
                }
            }
        }

        var (allCost, allActual) = (costs.Sum(), actuals.Sum());
        return
        [
            .. Largest(costs.Length, product => actuals[product] > 0 ? costs[product] : -1, count)
                .Select(product => new Contribution(ledger.Products[product], costs[product], actuals[product], allCost, allActual)),
        ];
    }

    /// <summary>The costliest products of each period of a series, by period and then rank.</summary>
    public static IEnumerable<PeriodContribution> ByPeriod(ScoreLedger ledger, Series series, int count) =>
        ledger
            .EntriesOf(series)
            .ToArray()
            .GroupBy(entry => ledger.PeriodOf(entry.Group))
            .OrderBy(period => period.Key)
            .SelectMany(period =>
            {
                var (allCost, allActual) = (period.Sum(entry => entry.Cost), period.Sum(entry => entry.Actual));
                return period
                    .OrderByDescending(entry => entry.Cost)
                    .Take(count)
                    .Select(
                        (entry, index) =>
                            new PeriodContribution(
                                series,
                                ledger.Periods[period.Key],
                                index + 1,
                                new Contribution(
                                    ledger.Products[ledger.ProductOf(entry.Group)],
                                    entry.Cost,
                                    entry.Actual,
                                    allCost,
                                    allActual
                                )
                            )
                    );
            });

    /// <summary>A model's costliest cells. A product and period comes once, at its worst horizon.</summary>
    public static List<CellKey> Cells(ScoreLedger ledger, string model, int count) =>
        [
            .. ledger
                .Horizons.Select(horizon => new Series(model, horizon))
                .SelectMany(series =>
                    Largest(ledger.EntriesOf(series).Length, CostsOf(ledger, series), count)
                        .Select(index => new CostlyCell(
                            series,
                            ledger.EntriesOf(series)[index].Group,
                            ledger.EntriesOf(series)[index].Cost
                        ))
                )
                .Where(cell => cell.Cost > 0)
                .OrderByDescending(cell => cell.Cost)
                .DistinctBy(cell => cell.Group)
                .Take(count)
                .Select(cell => ledger.KeyOf(cell.Series, cell.Group)),
        ];

    private static Func<int, double> CostsOf(ScoreLedger ledger, Series series) => index => ledger.EntriesOf(series)[index].Cost;

    private static IEnumerable<int> Largest(int length, Func<int, double> size, int count) =>
        Enumerable.Range(0, length).OrderByDescending(size).Take(count).Where(index => size(index) >= 0);

    private sealed record CostlyCell(Series Series, int Group, double Cost);
}

/// <summary>A product's cost and demand, beside those of all products.</summary>
internal sealed record Contribution(string Product, double Cost, double Actual, double AllCost, double AllActual)
{
    public double Score => Cost / Actual;

    /// <summary>What the product adds to the weighted score.</summary>
    public double Added => Cost / AllActual;

    public double? CostShare => AllCost > 0 ? Cost / AllCost : null;

    public double DemandShare => Actual / AllActual;
}

internal sealed record PeriodContribution(Series Series, Period Period, int Rank, Contribution Of);
