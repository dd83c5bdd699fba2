using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Grains;
using GotEval.Contracts.Scores;
using GotEval.Grains.Work;
using GotEval.Scoring;
using GotEval.Storage;

namespace GotEval.Grains.Periods;

/// <summary>Adds up a period's stored scores in stored order, so the sums do not depend on which silo finished first.</summary>
internal sealed class PeriodTallier(ShardStore shards, EngineOptions options)
{
    private const int ReadAhead = 8;

    /// <summary>Many small periods share one shard. The run is in the key so that a later run reads the store afresh.</summary>
    private readonly RecentValues<(RunId Run, string Result), ByPeriod> _tables = new(capacity: 32, async key =>
    {
        var table = await shards.ReadTableAsync(key.Result, CancellationToken.None);
        return new(table.Scores, table.Sales.ToDictionary(one => one.Period));
    });

    private readonly RecentValues<string, ProductTable?> _products = new(capacity: 2, name =>
        shards.ReadProductsAsync(name, CancellationToken.None)
    );

    public async Task<PeriodTally> TallyAsync(
        RunId run,
        ScoreSettings settings,
        string? products,
        Period period,
        string[] results,
        UnforecastProduct[] unforecast,
        CancellationToken cancellationToken
    )
    {
        var measures = options.Measures.For(settings);
        var weights = products is null ? null : await _products.GetAsync(products);
        PeriodSales? sales = null;
        var (bySeries, lacking, count) = (new Dictionary<Series, Tally>(), new UnforecastTally(), new SaleCount());
        await foreach (var table in results.SelectAhead(ReadAhead, result => _tables.GetAsync((run, result)), cancellationToken))
        {
            sales = table.Sales.TryGetValue(period, out var more) ? Silences.Add(sales, more) : sales;
            var keys = table.Scores.Keys;
            for (
                var line = Array.FindIndex(keys, key => key.Period == period);
                line >= 0 && line < keys.Length && keys[line].Period == period;
                line++
            )
            {
                var cell = weights.Weigh(table.Scores[line]);
                (CollectionsMarshal.GetValueRefOrAddDefault(bySeries, keys[line].Series, out _) ??= new Tally(measures)).Add(cell);
                lacking.Add(keys[line], cell);
                count.Add(table.Scores[line]);
            }
        }

        Array.ForEach(unforecast, product => lacking.Add(product, weights));
        return new PeriodTally(
            period,
            bySeries.ToDictionary(one => one.Key, one => one.Value.Sums),
            bySeries.Keys.ToDictionary(series => series, series => lacking.Of(series, period)),
            sales is null ? null : sales with { SalesPerUnit = count.PerUnit }
        );
    }

    private sealed record ByPeriod(ScoreTable Scores, Dictionary<Period, PeriodSales> Sales);
}
