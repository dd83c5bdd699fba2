using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scorecards;

namespace GotEval.Running.Sources;

/// <summary>Looks products up in one layer. It keeps one shard, so ask in stored order.</summary>
internal sealed class LayerCursor(LayerShards shards, Layer layer)
{
    private (int Index, DemandShard? Demand)? _shard;
    private ProductPeriod? _last;

    /// <summary>Whether some shard that it has looked for was gone.</summary>
    public bool HasMetLoss { get; private set; }

    /// <summary>Those of the shards that remain, in stored order.</summary>
    public async Task<List<string>> ListProductsAsync(CancellationToken cancellationToken)
    {
        var products = new List<string>();
        for (var index = 0; index < layer.Shards.Count; index++)
        {
            foreach (var group in (await OpenAsync(index, cancellationToken).ConfigureAwait(false))?.Groups.ToArray() ?? [])
            {
                if (group.Key.Period == layer.StoredAs)
                {
                    products.Add(group.Key.Product);
                }
            }
        }

        return products;
    }

    /// <summary>The index of the shard that would hold a product, or -1.</summary>
    public int ShardOf(string product)
    {
        var key = new ProductPeriodKey(layer.StoredAs, product);
        var first = layer.Shards.FirstFrom(key, static (shard, sought) => shard.Last.CompareTo(sought));
        return first < layer.Shards.Count && layer.Shards[first].First.CompareTo(key) <= 0 ? first : -1;
    }

    /// <summary>The rows of one side of a product. Null if it has none, and <see cref="DemandSides.Lost"/> if their shard is gone.</summary>
    public async ValueTask<LocaleValues?> FindAsync(string product, Series? side, CancellationToken cancellationToken)
    {
        if (_last?.Key.Product != product)
        {
            if (ShardOf(product) is not (>= 0 and var index))
            {
                return null;
            }

            if (await OpenAsync(index, cancellationToken).ConfigureAwait(false) is not { } shard)
            {
                return DemandSides.Lost;
            }

            var key = new ProductPeriodKey(layer.StoredAs, product);
            _last = shard.Groups.BinarySearch(new Sought(key)) is >= 0 and var at ? shard.ObjectAt(at) : new(key, null, []);
        }

        return _last.RowsOf(side);
    }

    private async ValueTask<DemandShard?> OpenAsync(int index, CancellationToken cancellationToken)
    {
        if (_shard?.Index != index)
        {
            var wanted = FetchAsync(index);

            // The next is decoded while this one is used, once the reading has shown that it goes through them in order.
            _ = index + 1 < layer.Shards.Count && _shard?.Index == index - 1 ? FetchAsync(index + 1) : null;
            _shard = (index, await wanted.ConfigureAwait(false));
            HasMetLoss |= _shard.Value.Demand is null;
        }

        return _shard.Value.Demand;

        Task<DemandShard?> FetchAsync(int at) => shards.FindAsync(layer.Shards[at].Input, layer.Costs, layer.Amendments, cancellationToken);
    }

    private readonly struct Sought(ProductPeriodKey key) : IComparable<DemandGroup>
    {
        public int CompareTo(DemandGroup other) => key.CompareTo(other.Key);
    }
}
