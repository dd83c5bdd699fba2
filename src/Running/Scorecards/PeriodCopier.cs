using System.Collections.Concurrent;
using System.Text;
using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Contracts.Scores;
using GotEval.Running.Runs;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scorecards;

/// <summary>Copies one run's scores into a scorecard, a period at a time. Which cells is decided elsewhere.</summary>
/// <param name="blobs">The store.</param>
/// <param name="writer">Writes what has changed.</param>
/// <param name="run">The run.</param>
/// <param name="basis">The index of its basis.</param>
/// <param name="succeeds">The run that it re-evaluates. It also takes that one's cells of the products that have no pick.</param>
internal sealed class PeriodCopier(IBlobStore blobs, SheetWriter writer, FedRun run, int basis, RunId? succeeds)
{
    private const int InFlight = 4;

    private readonly ShardStore _shards = new(blobs);
    private readonly UnforecastReader _unforecast = new(new(blobs));

    /// <summary>Many small periods share one result.</summary>
    private readonly ConcurrentDictionary<int, Lazy<Task<ScoreTable>>> _shared = [];

    /// <summary>Whether scores that are unchanged are copied all the same, which mends a damaged copy.</summary>
    public bool CopiesAll { get; init; }

    /// <param name="period">The period.</param>
    /// <param name="old">Its entry, if it has one.</param>
    /// <param name="picks">By product. Null when the period is to have just the run's cells.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public async Task<PeriodChange> CopyAsync(
        Period period,
        PeriodEntry? old,
        IReadOnlyDictionary<string, Pick>? picks,
        CancellationToken cancellationToken
    )
    {
        var shards = run.Manifest.ShardsOf(period).ToList();
        var content = string.Join('|', [.. shards.Select(shard => run.Summary.Results[shard]), run.Manifest.Products, run.Info.GroupBy]);
        var mine = new Holder(run.Id, run.Origin, basis, BlobName.HashOf(Encoding.UTF8.GetBytes(content)), run.Manifest.Products);
        var sole = old?.Holders is [{ IsPartial: false } only] ? only : null;
        var replaced =
            picks is null ? sole
            : picks.Count == 0 ? old?.Holders.FirstOrDefault(holder => holder.Run == succeeds)
            : null;
        if (!CopiesAll && replaced?.Content == mine.Content)
        {
            return new(
                period,
                old,
                old! with
                {
                    Holders = [.. old.Holders.Select(holder => holder == replaced ? mine with { IsPartial = holder.IsPartial } : holder)],
                }
            );
        }

        // A re-evaluation of the only holder has all that the period is to have, and leaves most of its results as they were.
        if (picks is null || (sole is not null && sole.Run == succeeds && picks.Values.All(pick => pick.Keep.Length == 0)))
        {
            var stored = picks is null ? [] : (await HeldScores.OpenAsync(blobs, old, cancellationToken).ConfigureAwait(false)).Sheet.Parts;
            return new(period, old, await CopyWholeAsync(period, shards, mine, stored, cancellationToken).ConfigureAwait(false));
        }

        var (held, offered) = (
            await HeldScores.ReadOrNoneAsync(blobs, old, cancellationToken).ConfigureAwait(false),
            await ReadAsync(period, cancellationToken).ConfigureAwait(false)
        );
        var mix = new PeriodMix(period, held, mine, succeeds);
        await mix.PickAsync(offered, picks, cancellationToken).ConfigureAwait(false);
        var after = await mix.WriteAsync(writer, cancellationToken).ConfigureAwait(false);
        return new(period, old, after) { Rows = (writer.Count(mix.Touched).Rows, writer.Count(mix.CellsOf(picks)).Rows) };
    }

    /// <summary>The run's cells of a period, in stored order.</summary>
    public ValueTask<List<HeldProduct>> ReadAsync(Period period, CancellationToken cancellationToken) =>
        run
            .Manifest.ShardsOf(period)
            .SelectAhead(InFlight, shard => SliceAsync(shard, period, cancellationToken), cancellationToken)
            .SelectMany(slice => slice)
            .ToListAsync(cancellationToken);

    private async Task<PeriodEntry?> CopyWholeAsync(
        Period period,
        List<int> shards,
        Holder mine,
        IReadOnlyList<PartEntry> stored,
        CancellationToken cancellationToken
    )
    {
        if (!run.Periods.Contains(period))
        {
            return null;
        }

        var parts = await shards
            .SelectAhead(InFlight, shard => Task.Run(() => CopyAsync(shard), cancellationToken), cancellationToken)
            .OfType<PartEntry>()
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        if (run.Info.Settings.Unsold != AbsentRule.Zero && parts.TrueForAll(part => part.Actuals.Products == 0))
        {
            return null;
        }

        // Earlier releases left some cells and products out of their aggregates, so those are worked out again.
        var known = run.Aggregates[period].All(row => row.ActualUnforecast is not null) ? run.Aggregates[period].ToList() : null;
        var unforecast = await _unforecast.ReadAsync(run.Manifest, period, cancellationToken).ConfigureAwait(false) ?? [];
        return await writer
            .WriteSheetAsync(period, parts, unforecast.ConvertAll(UnforecastPart.LineOf), [mine], known, cancellationToken)
            .ConfigureAwait(false);

        async Task<PartEntry?> CopyAsync(int shard) =>
            stored.FirstOrDefault(part => part.Source == run.Summary.Results[shard])
            ?? (
                await SliceAsync(shard, period, cancellationToken).ConfigureAwait(false) is { Count: > 0 } products
                    ? await writer.WritePartAsync(products, run.Summary.Results[shard], cancellationToken).ConfigureAwait(false)
                    : null
            );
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
