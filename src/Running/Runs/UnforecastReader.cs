using System.Collections.Concurrent;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Storage;

namespace GotEval.Running.Runs;

/// <summary>Finds the products that no model forecast. They have no scores, so it reads the input of the shards that hold some.</summary>
internal sealed class UnforecastReader(ShardStore shards)
{
    private readonly ConcurrentDictionary<string, Lazy<Task<ILookup<Period, UnforecastProduct>>>> _read = [];

    public static UnforecastProduct Of(ProductPeriodKey key, double[] actuals) =>
        new(key, actuals.Where(units => units > 0).Sum(), actuals.Count(units => !double.IsNaN(units)));

    /// <summary>Those of one period, in stored order. Null when the run's input is lost.</summary>
    public async Task<List<UnforecastProduct>?> ReadAsync(RunManifest manifest, Period period, CancellationToken cancellationToken)
    {
        var found = new List<UnforecastProduct>();
        try
        {
            foreach (
                var shard in manifest
                    .ShardsOf(period)
                    .Select(index => manifest.Shards[index])
                    .Where(shard => shard.ActualsWithoutForecast > 0)
            )
            {
                var read = _read.GetOrAdd(shard.Input, name => new(() => ReadAsync(name, cancellationToken)));
                found.AddRange((await read.Value.ConfigureAwait(false))[period]);

                // Only a shard that spans several periods is wanted again.
                if (shard.First.Period == shard.Last.Period)
                {
                    _read.TryRemove(shard.Input, out _);
                }
            }
        }
        catch (DamagedBlobException)
        {
            return null;
        }

        return found;
    }

    private async Task<ILookup<Period, UnforecastProduct>> ReadAsync(string name, CancellationToken cancellationToken)
    {
        var (demand, found) = (await shards.ReadDemandAsync(name, cancellationToken).ConfigureAwait(false), new List<UnforecastProduct>());
        foreach (var group in demand.Groups)
        {
            if (group is { Cells: 0, Actuals: { } rows })
            {
                found.Add(Of(group.Key, demand[rows].Values.ToArray()));
            }
        }

        return found.ToLookup(product => product.Key.Period);
    }
}
