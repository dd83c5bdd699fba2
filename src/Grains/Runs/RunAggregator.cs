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
internal sealed class RunAggregator(IGrainFactory grains, EngineOptions options)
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
        await foreach (var (period, tallies, sold) in manifest.Periods.SelectAhead(PeriodsInFlight, TallyAsync, cancellationToken))
        {
            sales.AddRange(sold is null ? [] : [sold]);
            foreach (var (series, tally) in tallies)
            {
                bySeries[series].Add(tally);
                periods.Add(new Tally(measures).Add(tally).ToAggregate(series, period));
            }
        }

        var all = new Tally(measures);
        foreach (var tally in bySeries.Values)
        {
            all.Add(tally.Sums);
        }

        return (
            new RunSummary(
                results,
                [.. periods.OrderBy(row => row.Series, Series.Order).ThenBy(row => row.Period.GetValueOrDefault(), Period.Order)],
                [.. manifest.Series.Select(series => bySeries[series].ToAggregate(series, null))]
            )
            {
                PeriodsWithActuals = sales.ConvertAll(one => one.Period),
                Silences = Silences.Find(sales),
            },
            all
        );

        Task<PeriodTally> TallyAsync(Period period) =>
            grains
                .GetGrain<IPeriodGrain>($"{run.Id}/{Uri.EscapeDataString(period.Label)}")
                .Aggregate(
                    run.Id,
                    run.Settings,
                    manifest.Products,
                    period,
                    [.. manifest.ShardsOf(period).Select(shard => results[shard])],
                    cancellationToken
                );
    }
}
