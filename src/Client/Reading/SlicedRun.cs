using System.Collections.Concurrent;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Contracts.Scores;
using GotEval.Input.Phrasing;
using GotEval.Running.Runs;
using GotEval.Running.Scorecards;
using GotEval.Scoring;
using GotEval.Scoring.Measures;
using GotEval.Storage;

namespace GotEval.Client.Reading;

/// <summary>
/// Some periods of a scorecard, read as one run. The scores are the scorecard's own, and the plans those of the runs that remain.
/// </summary>
internal sealed class SlicedRun(ScorecardSlice slice, RunInfo info, RunSummary summary, HashSet<Period>? withPlans = null)
    : StoredRun(slice.Backend, info, slice.Manifest, summary, new())
{
    private readonly ConcurrentDictionary<RunId, Task<StoredRun?>> _holders = [];
    private Task<ProductTable?>? _products;

    public override IReadOnlyList<string> Warnings =>
        [.. ScorecardSlice.WarningsOn(slice.Card, slice.Periods.Select(period => period.Entry))];

    /// <summary>With no aggregates, which take a pass over all scores.</summary>
    public static SlicedRun Bare(ScorecardSlice slice) => new(slice, slice.Info, new([], [], []));

    /// <summary>With the aggregates and counts that a run of all these cells would have.</summary>
    public static async Task<SlicedRun> SumUpAsync(
        ScorecardSlice slice,
        IReadOnlyList<AlertKind> alerts,
        CancellationToken cancellationToken
    )
    {
        var bare = Bare(slice);
        var (measures, products) = (
            bare.KnownMeasures.For(bare.Info.Settings),
            await bare.ReadProductsAsync(cancellationToken).ConfigureAwait(false)
        );
        var tallies = new Dictionary<(Series Series, Period Period), Tally>();
        var lacking = slice.Manifest.Periods.ToDictionary(period => period, _ => new UnforecastTally());
        await foreach (var table in bare.ReadScoresAsync(bare.AllShards, cancellationToken).ConfigureAwait(false))
        {
            foreach (var line in table.Lines())
            {
                var (key, cell) = ((line.Key.Series, line.Key.Period), products.Weigh(line));
                (tallies.TryGetValue(key, out var tally) ? tally : tallies[key] = new Tally(measures)).Add(cell);
                lacking[key.Period].Add(line.Key, cell);
            }
        }

        foreach (var (period, lack) in lacking)
        {
            (await bare.ReadUnforecastAsync(period, cancellationToken).ConfigureAwait(false))?.ForEach(product =>
                lack.Add(product, products)
            );
        }

        var models = tallies.GroupBy(one => one.Key.Series, one => one.Value).ToDictionary(series => series.Key, Join);
        var periods = tallies
            .Keys.OrderBy(key => key.Series, Series.Order)
            .ThenBy(key => key.Period, Period.Order)
            .Select(key =>
                tallies[key].ToAggregate(key.Series, key.Period) with
                {
                    ActualUnforecast = lacking[key.Period].Of(key.Series, key.Period),
                }
            )
            .ToList();
        var summary = new RunSummary(
            [.. slice.Parts.Select(one => one.Part.Blob)],
            periods,
            UnforecastTally.AddUp(slice.Manifest.Series.Select(series => models[series].ToAggregate(series, null)), periods)
        );
        var (all, withPlans) = (Join(models.Values), await FindPlansAsync(slice, cancellationToken).ConfigureAwait(false));
        var crossed = Threshold
            .Crossings(summary, bare.Info.Terms)
            .Select(one => Storage.Formats.Json.NameOf(one.Limit))
            .Distinct()
            .ToList();
        string[] notes =
        [
            $"Maps, lanes and locales cover {Wording.Number(withPlans.Count)} of the {Wording.Count(slice.Periods.Count, "period")}. "
                + "The runs of the others have been pruned with their plans, or had other locales.",
        ];
        var info = bare.Info with
        {
            Statuses = Enum.GetValues<CellStatus>().ToDictionary(status => status, all.CountOf),
            MissingLocales = (long)all.SumOf(UntidyLocales.Missing),
            UnknownLocales = (long)all.SumOf(UntidyLocales.Unknown),
            Clipped = (long)all.SumOf(UntidyLocales.Clipped),
            ThresholdCrossed = crossed.Count > 0,
            Crossed = crossed,
            Alerts = alerts,
            Version = Running.Submitting.RunSubmitter.Version,
            Input = new([], 0, 0, [.. bare.Warnings, .. withPlans.Count < slice.Periods.Count ? notes : []]),
        };
        return new SlicedRun(slice, info, summary, withPlans) { _products = Task.FromResult(products) };

        Tally Join(IEnumerable<Tally> parts) => parts.Aggregate(new Tally(measures), (sum, part) => sum.Add(part.Sums));
    }

    public override bool HasPlans(Period period) => withPlans?.Contains(period) ?? true;

    public override Task<ProductTable?> ReadProductsAsync(CancellationToken cancellationToken) =>
        _products ??= JoinedProducts.ReadAsync(
            new ShardStore(slice.Backend.Blobs),
            slice.Holders.Select(holder => holder.Products),
            cancellationToken
        );

    public override async Task<List<UnforecastProduct>?> ReadUnforecastAsync(Period period, CancellationToken cancellationToken) =>
        slice.Periods.Find(one => one.Entry.Period == period).Sheet.Unforecast is { } name
            ? UnforecastPart.ProductsIn(
                await ScorecardSlice
                    .ExplainAsync(slice.Card, period, new ScorecardStore(slice.Backend.Blobs).ReadPartAsync(name, cancellationToken))
                    .ConfigureAwait(false)
            )
            : [];

    public override async Task<ScoreTable> ReadScoresAsync(int shard, CancellationToken cancellationToken) =>
        (await slice.ReadPartAsync(shard, cancellationToken).ConfigureAwait(false)).Scores;

    /// <summary>Only warnings read demand, and do without what is gone. They get the first of the holder's shards.</summary>
    public override async Task<DemandShard> ReadDemandAsync(int shard, CancellationToken cancellationToken)
    {
        var (entry, range) = (slice.Parts[shard].Entry, Manifest.Shards[shard]);
        if (
            entry.Holders is not [{ IsPartial: false } holder]
            || !IsOnMap(slice, holder)
            || await OpenAsync(holder.Run, cancellationToken).ConfigureAwait(false) is not { } run
        )
        {
            return new DemandShard();
        }

        var demand = await run.ReadDemandAsync(run.Manifest.ShardsBetween(range.First, range.Last).First(), cancellationToken)
            .ConfigureAwait(false);
        return DemandShard.Of(demand.Objects().Where(one => one.Key.Period == entry.Period));
    }

    /// <exception cref="ConflictException">The cell's plan has been pruned, or is over other locales than the last period's.</exception>
    public override async Task<CellResult?> ReadCellAsync(int shard, CellKey key, CancellationToken cancellationToken)
    {
        var (scores, holders) = await slice.ReadPartAsync(shard, cancellationToken).ConfigureAwait(false);
        if (Array.IndexOf(scores.Keys, key) is not (>= 0 and var line))
        {
            return null;
        }

        var holder = slice.Parts[shard].Entry.Holders[holders[line]];
        var run = await OpenAsync(holder.Run, cancellationToken).ConfigureAwait(false)
            ?? throw new ConflictException($"The plans of {key.Period} have been pruned with run {holder.Run}. Only its scores remain.");
        var place = new ProductPeriodKey(key.Period, key.Product);
        return IsOnMap(slice, holder)
            ? await run.ReadCellAsync(run.Manifest.ShardsBetween(place, place).First(), key, cancellationToken).ConfigureAwait(false)
            : throw new ConflictException($"{key.Period} was scored over other locales. Ask run {holder.Run} for its plans.");
    }

    public override async Task<FlowSums[]> ReadFlowsAsync(IReadOnlySet<string>? models, CancellationToken cancellationToken)
    {
        var (sums, products) = (
            new PlanSums(await ReadGeographyAsync(cancellationToken).ConfigureAwait(false), Manifest.Series.Count, models),
            await ReadProductsAsync(cancellationToken).ConfigureAwait(false)
        );
        var entries = slice.Periods.Select(period => period.Entry).Where(entry => HasPlans(entry.Period)).ToList();
        var mixed = entries.Where(entry => entry.Holders is not [{ IsPartial: false }]).Select(entry => entry.Period).ToHashSet();
        var shared = new Dictionary<CellKey, RunId>();
        foreach (var (index, (entry, _)) in slice.Parts.Index().Where(one => mixed.Contains(one.Item.Entry.Period)))
        {
            var (scores, holders) = await slice.ReadPartAsync(index, cancellationToken).ConfigureAwait(false);
            foreach (var (cell, holder) in scores.Keys.Zip(holders))
            {
                shared[cell] = entry.Holders[holder].Run;
            }
        }

        foreach (
            var held in entries
                .SelectMany(entry => entry.Holders.Where(holder => IsOnMap(slice, holder)), (entry, holder) => (entry.Period, holder.Run))
                .GroupBy(one => one.Run, one => one.Period)
        )
        {
            var periods = held.ToHashSet();
            if (await OpenAsync(held.Key, cancellationToken).ConfigureAwait(false) is { } run)
            {
                await run.AddFlowsAsync(
                        sums,
                        periods.SelectMany(run.Manifest.ShardsOf).Distinct().Order(),
                        products,
                        Counts,
                        cancellationToken
                    )
                    .ConfigureAwait(false);
            }

            bool Counts(CellKey cell) =>
                periods.Contains(cell.Period) && (!mixed.Contains(cell.Period) || shared.GetValueOrDefault(cell) == held.Key);
        }

        return sums.ToArray();
    }

    /// <summary>Whether a run's plans can be drawn among the last period's locales.</summary>
    private static bool IsOnMap(ScorecardSlice slice, Holder holder) =>
        slice.Card.Bases[holder.Basis] is var own
        && (own.Settings.IsTimed ? own.Costs == slice.Manifest.Costs : own.Places == slice.OwnPlaces);

    private static async Task<HashSet<Period>> FindPlansAsync(ScorecardSlice slice, CancellationToken cancellationToken)
    {
        var runs = await new RunStore(slice.Backend.Blobs)
            .ListAsync(cancellationToken)
            .ToHashSetAsync(cancellationToken: cancellationToken)
            .ConfigureAwait(false);
        var entries = slice.Periods.Select(period => period.Entry);
        return
        [
            .. entries
                .Where(entry => entry.Holders.All(holder => runs.Contains(holder.Run) && IsOnMap(slice, holder)))
                .Select(entry => entry.Period),
        ];
    }

    private Task<StoredRun?> OpenAsync(RunId id, CancellationToken cancellationToken)
    {
        return _holders.GetOrAdd(id, _ => ReadAsync());

        async Task<StoredRun?> ReadAsync() =>
            await new RunStore(slice.Backend.Blobs).FindAsync(id, cancellationToken).ConfigureAwait(false) is { } run
                ? await OpenAsync(slice.Backend, run, cancellationToken).ConfigureAwait(false)
                : null;
    }
}
