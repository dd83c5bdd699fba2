using GotEval.Contracts;
using GotEval.Contracts.Grains;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scores;
using GotEval.Grains.Work;
using GotEval.Running.Runs;
using GotEval.Scoring;
using GotEval.Storage;

namespace GotEval.Grains.Runs;

/// <summary>Has each period's grain aggregate its results, and joins them into the run's summary.</summary>
internal sealed class RunAggregator(IGrainFactory grains, ShardStore shards, EngineOptions options)
{
    private const int PeriodsInFlight = 8;

    /// <returns>The summary, and the tally of all cells.</returns>
    public async Task<(RunSummary Summary, Tally All)> AggregateAsync(
        RunInfo run,
        RunManifest manifest,
        string[] results,
        CancellationToken cancellationToken
    )
    {
        var measures = options.Measures.For(run.Settings);
        var bySeries = manifest.Series.ToDictionary(series => series, _ => new Tally(measures));
        var periods = new List<Aggregate>();
        var sales = new List<PeriodSales>();
        var reader = new UnforecastReader(shards);
        await foreach (
            var (period, tallies, unforecast, sold) in manifest.Periods.SelectAhead(PeriodsInFlight, TallyAsync, cancellationToken)
        )
        {
            sales.AddRange(sold is null ? [] : [sold]);
            foreach (var (series, tally) in tallies)
            {
                bySeries[series].Add(tally);
                periods.Add(
                    new Tally(measures).Add(tally).ToAggregate(series, period) with
                    {
                        ActualUnforecast = unforecast.GetValueOrDefault(series, double.NaN),
                    }
                );
            }
        }

        var all = new Tally(measures);
        foreach (var tally in bySeries.Values)
        {
            all.Add(tally.Sums);
        }

        periods = [.. periods.OrderBy(row => row.Series, Series.Order).ThenBy(row => row.Period.GetValueOrDefault(), Period.Order)];
        return (
            new RunSummary(
                results,
                periods,
                UnforecastTally.AddUp(manifest.Series.Select(series => bySeries[series].ToAggregate(series, null)), periods)
            )
            {
                PeriodsWithActuals = sales.ConvertAll(one => one.Period),
                Silences = Silences.Find(sales),
            },
            all
        );

        async Task<PeriodTally> TallyAsync(Period period)
        {
            // A long history of actuals has no cells, and need not be read.
            var own = manifest.ShardsOf(period).ToList();
            var unforecast = own.Exists(shard => manifest.Shards[shard].Cells > 0)
                ? await reader.ReadAsync(manifest, period, cancellationToken)
                : [];
            var tally = await grains
                .GetGrain<IPeriodGrain>($"{run.Id}/{Uri.EscapeDataString(period.Label)}")
                .Aggregate(
                    run.Id,
                    run.Settings,
                    manifest.Products,
                    period,
                    [.. own.Select(shard => results[shard])],
                    [.. unforecast ?? []],
                    cancellationToken
                );
            return unforecast is null ? tally with { Unforecast = [] } : tally;
        }
    }
}
