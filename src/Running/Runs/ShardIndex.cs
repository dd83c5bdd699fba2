using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;

namespace GotEval.Running.Runs;

/// <summary>Finds a run's shards by key, from its manifest alone.</summary>
internal static class ShardIndex
{
    /// <summary>The indices of the shards that may hold a key from <paramref name="first"/> to <paramref name="last"/>.</summary>
    public static IEnumerable<int> ShardsBetween(this RunManifest manifest, ProductPeriodKey first, ProductPeriodKey last) =>
        manifest.ShardsFrom(first).TakeWhile(index => manifest.Shards[index].First.CompareTo(last) <= 0);

    public static IEnumerable<int> ShardsOf(this RunManifest manifest, Period period) =>
        manifest
            .ShardsFrom(new ProductPeriodKey(period, ""))
            .TakeWhile(index => string.CompareOrdinal(manifest.Shards[index].First.Period.Label, period.Label) <= 0);

    /// <summary>The indices of the shards that may hold the selected cells, ascending.</summary>
    public static IEnumerable<int> ShardsOf(this RunManifest manifest, CellSelection selection) =>
        (selection.Periods.Length > 0 ? selection.Periods : manifest.Periods)
            .SelectMany(period =>
                selection.Products.Length == 0
                    ? manifest.ShardsOf(period)
                    : selection
                        .Products.Select(product => new ProductPeriodKey(period, product))
                        .SelectMany(key => manifest.ShardsBetween(key, key))
            )
            .Distinct()
            .Order();

    public static ShardJob JobFor(this RunManifest manifest, int shard, RunInfo run) =>
        new(run.Id, manifest.Shards[shard], manifest.Costs, run.Settings);

    private static IEnumerable<int> ShardsFrom(this RunManifest manifest, ProductPeriodKey key)
    {
        var first = manifest.Shards.FirstFrom(key, static (shard, sought) => shard.Last.CompareTo(sought));
        return Enumerable.Range(first, manifest.Shards.Count - first);
    }

    public static bool Covers(this CellSelection selection, ProductPeriodKey key) =>
        (selection.Products.Length == 0 || selection.Products.Contains(key.Product))
        && (selection.Periods.Length == 0 || selection.Periods.Contains(key.Period));
}
