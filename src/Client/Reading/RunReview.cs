using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Running.Runs;
using GotEval.Scoring.Cautions;
using GotEval.Scoring.Comparing;

namespace GotEval.Client.Reading;

/// <summary>Fetches what is needed to judge a run's models, and to warn of what could mislead.</summary>
internal static class RunReview
{
    private const int SampledShards = 3;

    /// <summary>One pass over the scores, without their plans.</summary>
    /// <exception cref="BadInputException">The run has no such column to group by.</exception>
    public static async Task<ScoreLedger> ReadLedgerAsync(this StoredRun run, string? groupBy, CancellationToken cancellationToken)
    {
        var products = await run.ReadProductsAsync(cancellationToken).ConfigureAwait(false);
        var ledger = new ScoreLedger(
            run.Manifest.Series,
            run.Manifest.Periods,
            run.KnownMeasures.For(run.Info.Settings),
            products,
            groupBy
        );
        await foreach (var table in run.ReadScoresAsync(run.AllShards, cancellationToken).ConfigureAwait(false))
        {
            for (var line = 0; line < table.Count; line++)
            {
                ledger.Add(table[line]);
            }
        }

        ledger.Close();
        foreach (var period in groupBy is null ? [] : run.Summary.Periods.Select(row => row.Period.GetValueOrDefault()).Distinct())
        {
            ledger.Add(await run.ReadUnforecastAsync(period, cancellationToken).ConfigureAwait(false));
        }

        return ledger;
    }

    /// <summary>Empty for clean data.</summary>
    public static async Task<List<string>> ReadCautionsAsync(this StoredRun run, Judgement judgement, CancellationToken cancellationToken)
    {
        var (info, models) = (run.Info, run.Summary.Models);
        var geography = await run.ReadGeographyAsync(cancellationToken).ConfigureAwait(false);
        var products = await run.ReadProductsAsync(cancellationToken).ConfigureAwait(false);
        var sample = models.Any(row => row.GotWeighted is not null)
            ? await ReadDemandAsync(run, SampleOf(run), cancellationToken).ConfigureAwait(false)
            : [];
        string?[] cautions =
        [
            Caution.OfThinDemand(judgement),
            Caution.OfUnsold(judgement),
            Caution.OfLambda(PerfectForecast.Charge(sample, geography, products, info), judgement, info),
            Caution.OfSilences(run.Summary.Silences, geography, info.Settings),
            await OfLocalesAsync(run, judgement, geography, cancellationToken).ConfigureAwait(false),
            Caution.OfCoverage(judgement),
            Caution.OfUnforecast(run.Summary, info.Terms),
            Caution.OfHeavyProduct(judgement.Ledger.Contributors, products),
            Caution.OfMissingEnergy(models, judgement, info),
        ];
        return [.. run.Warnings, .. cautions.OfType<string>()];
    }

    /// <summary>A few shards, evenly spread over the periods that have scores.</summary>
    private static IEnumerable<int> SampleOf(StoredRun run)
    {
        var periods = run.Summary.Periods.Where(row => row.Scored > 0).Select(row => row.Period.GetValueOrDefault()).Distinct();
        var shards = periods.SelectMany(run.Manifest.ShardsOf).Distinct().Order().ToList();
        return shards.Where((_, index) => index % ((shards.Count + SampledShards - 1) / SampledShards) == 0);
    }

    private static async Task<string?> OfLocalesAsync(
        StoredRun run,
        Judgement judgement,
        Geography geography,
        CancellationToken cancellationToken
    )
    {
        if (judgement.FirstOnOtherLocales() is not { FirstMismatch: var cell } differing)
        {
            return null;
        }

        var key = new ProductPeriodKey(cell.Period, cell.Product);
        var demand = await ReadDemandAsync(run, run.Manifest.ShardsBetween(key, key), cancellationToken).ConfigureAwait(false);
        return Caution.OfLocales(differing, demand.Find(one => one.Key == key), geography, run.Info.Settings);
    }

    /// <summary>Scores can be read without their input, so a lost input costs only a warning's detail.</summary>
    private static async Task<List<ProductPeriod>> ReadDemandAsync(
        StoredRun run,
        IEnumerable<int> shards,
        CancellationToken cancellationToken
    )
    {
        try
        {
            var read = await Task.WhenAll(shards.Select(shard => run.ReadDemandAsync(shard, cancellationToken))).ConfigureAwait(false);
            return [.. read.SelectMany(shard => shard.Objects())];
        }
        catch (DamagedBlobException)
        {
            return [];
        }
    }
}
