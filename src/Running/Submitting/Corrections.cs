using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Reading;
using GotEval.Contracts.Runs;
using GotEval.Running.Intake;
using GotEval.Storage;

namespace GotEval.Running.Submitting;

/// <summary>Lays corrected rows over a parent's stored input. Shards that no correction touches are neither read nor written.</summary>
internal static class Corrections
{
    public static async Task<RunManifest> ApplyAsync(
        RunManifest parent,
        IEnumerable<ProductPeriod> ordered,
        ShardStore store,
        int locales,
        CancellationToken cancellationToken
    )
    {
        var (periods, series, onlyProduct) = (parent.Periods.ToHashSet(), parent.Series.ToHashSet(), parent.OnlyProduct);
        var shards = await Deal(parent, ordered.Select(Note))
            .SelectAhead(Math.Max(4, 2 * Environment.ProcessorCount), CorrectAsync, cancellationToken)
            .SelectMany(entries => entries)
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        return new RunManifest(
            parent.Costs,
            shards,
            [.. periods.OrderBy(period => period.Label, StringComparer.Ordinal)],
            [.. series.Order(Series.Order)],
            onlyProduct
        );

        // A re-evaluation only ever adds keys.
        ProductPeriod Note(ProductPeriod demand)
        {
            periods.Add(demand.Key.Period);
            series.UnionWith(demand.Forecasts.Select(forecast => forecast.Series));
            onlyProduct = onlyProduct == demand.Key.Product ? onlyProduct : null;
            return demand;
        }

        Task<ShardEntry[]> CorrectAsync((ShardEntry Shard, Queue<ProductPeriod> Corrected) part) =>
            part.Corrected.Count == 0
                ? Task.FromResult<ShardEntry[]>([part.Shard with { Donors = [], SolveAgain = null }])
                : Task.Run(() => RewriteAsync(part.Shard, part.Corrected, store, locales, cancellationToken), cancellationToken);
    }

    /// <summary>Each shard, with the corrections from its first key up to the next shard's.</summary>
    private static IEnumerable<(ShardEntry, Queue<ProductPeriod>)> Deal(RunManifest parent, IEnumerable<ProductPeriod> ordered)
    {
        using var corrections = ordered.GetEnumerator();
        var more = corrections.MoveNext();
        foreach (var (index, shard) in parent.Shards.Index())
        {
            var (own, next) = (new Queue<ProductPeriod>(), parent.Shards.ElementAtOrDefault(index + 1));
            for (; more && (next is null || corrections.Current.Key.CompareTo(next.First) < 0); more = corrections.MoveNext())
            {
                own.Enqueue(corrections.Current);
            }

            yield return (shard, own);
        }
    }

    /// <summary>Only what is corrected becomes objects. The rest is copied from column to column.</summary>
    private static async Task<ShardEntry[]> RewriteAsync(
        ShardEntry shard,
        Queue<ProductPeriod> corrected,
        ShardStore store,
        int places,
        CancellationToken cancellationToken
    )
    {
        var (stored, next) = (await store.ReadDemandAsync(shard.Input, cancellationToken).ConfigureAwait(false), 0);
        var entries = new List<ShardEntry>();
        foreach (var (entry, content) in new ShardCutter(places, ReadSizes.Usual.ShardWork, stored.RowCount).CutAll(AddNext))
        {
            await store.WritePackedAsync(entry.Input, content, cancellationToken).ConfigureAwait(false);
            entries.Add(entry);
        }

        return [.. entries];

        bool AddNext(DemandShard to)
        {
            if (next < stored.Groups.Length && !(corrected.TryPeek(out var first) && first.Key.CompareTo(stored.Groups[next].Key) <= 0))
            {
                to.Add(stored, stored.Groups[next++]);
            }
            else if (corrected.TryDequeue(out var demand))
            {
                to.Add(
                    next < stored.Groups.Length && stored.Groups[next].Key == demand.Key
                        ? Overlay.Of(stored.ObjectAt(next++), demand)
                        : demand
                );
            }
            else
            {
                return false;
            }

            return true;
        }
    }
}
