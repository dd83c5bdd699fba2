using System.Numerics.Tensors;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Storage;

namespace GotEval.Running.Runs;

/// <summary>Tells each shard in which periods a product with no actuals sold nothing. The stored input stays as the user gave it.</summary>
internal static class UnsoldPeriods
{
    public static async Task<RunManifest> WithUnsoldAsync(
        this RunManifest manifest,
        ScoreSettings settings,
        ShardStore store,
        CancellationToken cancellationToken
    )
    {
        var (withActuals, read) = ((manifest.Feed?.WithActuals ?? []).ToHashSet(), new HashSet<int>());
        var own = manifest.Shards.Select(_ => new List<Period>()).ToList();
        foreach (var period in settings.Unsold == AbsentRule.Zero ? manifest.Periods : [])
        {
            foreach (var shard in manifest.ShardsOf(period).TakeWhile(_ => !withActuals.Contains(period)).Where(read.Add))
            {
                Note(await store.ReadDemandAsync(manifest.Shards[shard].Input, cancellationToken).ConfigureAwait(false), withActuals);
            }

            foreach (var shard in withActuals.Contains(period) ? manifest.ShardsOf(period) : [])
            {
                own[shard].Add(period);
            }
        }

        return manifest with
        {
            Shards = [.. manifest.Shards.Zip(own, (shard, periods) => shard with { UnsoldIn = periods.Count > 0 ? [.. periods] : null })],
        };
    }

    private static void Note(DemandShard shard, HashSet<Period> withActuals)
    {
        foreach (var group in shard.Groups)
        {
            if (group.Actuals is { Count: > 0 } rows && !TensorPrimitives.IsNaNAll<double>(shard[rows].Values))
            {
                withActuals.Add(group.Key.Period);
            }
        }
    }
}
