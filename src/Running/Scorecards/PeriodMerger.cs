using System.Collections.Concurrent;
using System.Text;
using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Contracts.Scores;
using GotEval.Running.Runs;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scorecards;

/// <summary>
/// Lays one run's scores over a scorecard's, a period at a time. Each product goes to the newest run that has its actuals.
/// </summary>
/// <param name="blobs">The store.</param>
/// <param name="writer">Writes what has changed.</param>
/// <param name="run">The run.</param>
/// <param name="basis">The index of its basis.</param>
/// <param name="succeeds">The run that it corrects. It then takes that one's products, and those that no run holds.</param>
internal sealed class PeriodMerger(IBlobStore blobs, SheetWriter writer, FedRun run, int basis, RunId? succeeds)
{
    private const int InFlight = 4;
    private const int ProductsPerPart = 1000;

    private readonly ScorecardStore _cards = new(blobs);
    private readonly ShardStore _shards = new(blobs);

    /// <summary>Many small periods share one result.</summary>
    private readonly ConcurrentDictionary<int, Lazy<Task<ScoreTable>>> _shared = [];

    /// <summary>Whether scores that are unchanged are copied all the same, which mends a damaged copy.</summary>
    public bool CopiesAll { get; init; }

    /// <returns>Null when the run changes nothing in the period.</returns>
    public async Task<PeriodChange?> MergeAsync(Period period, PeriodEntry? old, CancellationToken cancellationToken)
    {
        var shards = run.Manifest.ShardsOf(period).ToList();
        var content = string.Join('|', [.. shards.Select(shard => run.Summary.Results[shard]), run.Manifest.Products, run.Info.GroupBy]);
        var mine = new Holder(run.Id, run.Origin, basis, BlobName.HashOf(Encoding.UTF8.GetBytes(content)), run.Manifest.Products);
        if (!CopiesAll && old?.Holders.FirstOrDefault(holder => holder.Content == mine.Content && IsReplaced(holder, old)) is { } same)
        {
            return new(old, old with { Holders = [.. old.Holders.Select(holder => holder == same ? mine : holder)] }, old.Actuals);
        }

        var stored = old is null
            ? []
            : await OrNoneAsync(async () => (await _cards.ReadSheetAsync(old.Sheet, cancellationToken).ConfigureAwait(false)).Parts)
                .ConfigureAwait(false);
        if (old is null || (old.Holders is [var only] && only.Run == succeeds))
        {
            return await TakeWholeAsync(shard => SliceAsync(shard, period, cancellationToken)).ConfigureAwait(false);
        }

        var slices = await shards
            .SelectAhead(InFlight, shard => SliceAsync(shard, period, cancellationToken), cancellationToken)
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        var offered = slices.SelectMany(slice => slice).ToDictionary(product => product.Product);
        var counts = writer.Count(offered.Values);
        if (counts.Products == 0 || IsRemnant(period, counts, old))
        {
            return counts.Products == 0 ? null : new(old, old, old.Actuals) { IsRemnant = true };
        }

        var kept = await stored
            .SelectAhead(InFlight, part => OrNoneAsync(() => ReadAsync(part, period, cancellationToken)), cancellationToken)
            .SelectMany(products => products)
            .Where(held => !offered.TryGetValue(held.Product, out var rival) || !Beats(rival, held, old.Holders[held.Holder]))
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        kept.ForEach(held => offered.Remove(held.Product));
        if (kept.Count == 0)
        {
            return await TakeWholeAsync(shard => Task.FromResult(slices[shards.IndexOf(shard)])).ConfigureAwait(false);
        }

        return offered.Count == 0
            ? null
            : new(old, await MixAsync(old, mine, offered.Values, kept, cancellationToken).ConfigureAwait(false), counts);

        async Task<PeriodChange?> TakeWholeAsync(Func<int, Task<List<HeldProduct>>> slice)
        {
            var parts = await shards
                .SelectAhead(InFlight, shard => Task.Run(() => CopyAsync(shard, slice), cancellationToken), cancellationToken)
                .OfType<PartEntry>()
                .ToListAsync(cancellationToken)
                .ConfigureAwait(false);
            if (parts.TrueForAll(part => part.Actuals.Products == 0))
            {
                return null;
            }

            // The first release left unscored cells out of its errors, so its aggregates are worked out again.
            var known = run.Summary.PeriodsWithActuals is null ? null : run.Aggregates[period].ToList();
            var entry = await writer.WriteSheetAsync(period, parts, [mine], known, cancellationToken).ConfigureAwait(false);
            return new(old, entry, entry.Actuals);
        }

        // A correction leaves most results as they were.
        async Task<PartEntry?> CopyAsync(int shard, Func<int, Task<List<HeldProduct>>> slice) =>
            stored.FirstOrDefault(part => succeeds is not null && part.Source == run.Summary.Results[shard])
            ?? (
                await slice(shard).ConfigureAwait(false) is { Count: > 0 } products
                    ? await writer.WritePartAsync(products, run.Summary.Results[shard], cancellationToken).ConfigureAwait(false)
                    : null
            );
    }

    /// <summary>What a damaged blob held is lost, and must not keep the period from being scored again.</summary>
    private static async Task<IReadOnlyList<T>> OrNoneAsync<T>(Func<Task<IReadOnlyList<T>>> read)
    {
        try
        {
            return await read().ConfigureAwait(false);
        }
        catch (DamagedBlobException)
        {
            return [];
        }
    }

    private bool IsReplaced(Holder holder, PeriodEntry period) =>
        succeeds is null
            ? run.Origin.IsNewerThan(holder.Origin) && !period.Holders.Any(other => other.Origin.IsNewerThan(holder.Origin))
            : holder.Run == succeeds;

    private bool Beats(HeldProduct offered, HeldProduct held, Holder holder) =>
        succeeds is not null ? holder.Run == succeeds
        : offered.HasActuals != held.HasActuals ? offered.HasActuals
        : run.Origin.IsNewerThan(holder.Origin);

    /// <summary>
    /// When a period's first file has left the look-back, its late rows or a pool's last days are still read, and are not all of it.
    /// </summary>
    private bool IsRemnant(Period period, ActualCounts offered, PeriodEntry old) =>
        run.IsBeforeLookBack(period) && (run.IsPooled || offered.Products < old.Actuals.Products || offered.Rows < old.Actuals.Rows);

    private async Task<PeriodEntry> MixAsync(
        PeriodEntry old,
        Holder mine,
        IEnumerable<HeldProduct> taken,
        List<HeldProduct> kept,
        CancellationToken cancellationToken
    )
    {
        var staying = kept.Select(held => held.Holder).Distinct().Order().ToList();
        var parts = await taken
            .Concat(kept.Select(held => held with { Holder = 1 + staying.IndexOf(held.Holder) }))
            .OrderBy(product => product.Product, StringComparer.Ordinal)
            .Chunk(ProductsPerPart)
            .SelectAhead(InFlight, products => writer.WritePartAsync(products, source: null, cancellationToken), cancellationToken)
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        return await writer
            .WriteSheetAsync(old.Period, parts, [mine, .. staying.Select(index => old.Holders[index])], known: null, cancellationToken)
            .ConfigureAwait(false);
    }

    private async Task<IReadOnlyList<HeldProduct>> ReadAsync(PartEntry entry, Period period, CancellationToken cancellationToken)
    {
        var part = await _cards.ReadPartAsync(entry.Blob, cancellationToken).ConfigureAwait(false);
        return HeldProduct.In(part.Scores, period, part.Holders);
    }

    private async Task<List<HeldProduct>> SliceAsync(int shard, Period period, CancellationToken cancellationToken)
    {
        var table = _shared.GetOrAdd(shard, _ =>
            new(async () => (await _shards.ReadTableAsync(run.Summary.Results[shard], cancellationToken).ConfigureAwait(false)).Scores)
        );
        if (run.Manifest.Shards[shard].Last.Period == period)
        {
            _shared.TryRemove(shard, out _);
        }

        return HeldProduct.In(await table.Value.ConfigureAwait(false), period);
    }
}

/// <summary>What a run did to one period, and how many actuals it brought for it.</summary>
internal sealed record PeriodChange(PeriodEntry? Before, PeriodEntry After, ActualCounts Offered)
{
    /// <summary>Whether the run had only the last rows of the period, which was therefore left as it was.</summary>
    public bool IsRemnant { get; init; }

    public Period Period => After.Period;

    public bool HasOtherScores =>
        After.Holders.ExceptBy(Before?.Holders.Select(holder => holder.Content) ?? [], holder => holder.Content).Any();
}
