using System.Runtime.CompilerServices;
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
    /// <summary>Lays each product's rows over its stored ones or, if it <paramref name="replaces"/> them, puts them in their place.</summary>
    public static async Task<RunManifest> ApplyAsync(
        RunManifest parent,
        IAsyncEnumerable<ProductPeriod> ordered,
        bool replaces,
        ShardStore store,
        int locales,
        CancellationToken cancellationToken
    )
    {
        var (periods, series, onlyProduct) = (parent.Periods.ToHashSet(), parent.Series.ToHashSet(), parent.OnlyProduct);
        var shards = await DealAsync(parent, ordered.Select(Note), cancellationToken)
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

        // A period or series that loses its last row stays listed, with no cells.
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
                : Task.Run(() => RewriteAsync(part.Shard, part.Corrected, replaces, store, locales, cancellationToken), cancellationToken);
    }

    /// <summary>Each shard, with the corrections from its first key up to the next shard's.</summary>
    private static async IAsyncEnumerable<(ShardEntry, Queue<ProductPeriod>)> DealAsync(
        RunManifest parent,
        IAsyncEnumerable<ProductPeriod> ordered,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        var corrections = ordered.GetAsyncEnumerator(cancellationToken);
        await using var ends = corrections.ConfigureAwait(false);
        var more = await corrections.MoveNextAsync().ConfigureAwait(false);
        foreach (var (index, shard) in parent.Shards.Index())
        {
            var (own, next) = (new Queue<ProductPeriod>(), parent.Shards.ElementAtOrDefault(index + 1));
            for (
                ;
                more && (next is null || corrections.Current.Key.CompareTo(next.First) < 0);
                more = await corrections.MoveNextAsync().ConfigureAwait(false)
            )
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
        bool replaces,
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
            // A product that is left with no rows goes.
            while (
                corrected.TryPeek(out var gone)
                && gone is { Actuals: null, Forecasts: [] }
                && !(next < stored.Groups.Length && stored.Groups[next].Key.CompareTo(gone.Key) < 0)
            )
            {
                next += next < stored.Groups.Length && stored.Groups[next].Key == gone.Key ? 1 : 0;
                corrected.Dequeue();
            }

            if (next < stored.Groups.Length && !(corrected.TryPeek(out var first) && first.Key.CompareTo(stored.Groups[next].Key) <= 0))
            {
                to.Add(stored, stored.Groups[next++]);
            }
            else if (corrected.TryDequeue(out var demand))
            {
                var old = next < stored.Groups.Length && stored.Groups[next].Key == demand.Key ? stored.ObjectAt(next++) : null;
                to.Add(old is null || replaces ? demand : Overlay.Of(old, demand));
            }
            else
            {
                return false;
            }

            return true;
        }
    }
}
