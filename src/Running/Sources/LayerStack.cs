using GotEval.Contracts;
using GotEval.Contracts.Scorecards;

namespace GotEval.Running.Sources;

/// <summary>Keeps a period's list of layers in order, and short.</summary>
internal static class LayerStack
{
    /// <summary>Looking for layers that newer ones hide takes a pass over them all, which a few are not worth.</summary>
    private const int DeepStack = 3;

    public static bool IsOlderThan(this Layer layer, Layer other) => string.CompareOrdinal($"{layer.Arrival}", $"{other.Arrival}") < 0;

    public static List<Layer> InOrder(IEnumerable<Layer> layers) =>
        [
            .. layers
                .Where(layer => layer.Sides.Count > 0 || layer.File is not null)
                .OrderBy(layer => $"{layer.Arrival}", StringComparer.Ordinal),
        ];

    /// <summary>Whether a side of a new layer only repeats the run's layer that it would lie on.</summary>
    public static bool Repeats(this Layer layer, LayerSide side, IEnumerable<Layer> layers) =>
        side.Place is null
        && layers.LastOrDefault(below => !layer.IsOlderThan(below) && below.SideOf(side.Series) is not null) is { File: null } below
        && below.Pool == layer.Pool
        && below.SideOf(side.Series)!.Rows == side.Rows;

    /// <summary>The layers with a run's among them.</summary>
    /// <returns>
    /// Also the same demand as before, in which the new layer stands in for the sides that it repeats, as their shards may be gone.
    /// </returns>
    public static (List<Layer> Before, List<Layer> After, bool IsNews) Add(IReadOnlyList<Layer> layers, Layer layer)
    {
        var repeated = layer with { Sides = [.. layer.Sides.Where(side => layer.Repeats(side, layers))] };
        return (Over(repeated), Over(layer), repeated.Sides.Count < layer.Sides.Count);

        // A side with the very same products hides all of an earlier one.
        List<Layer> Over(Layer top) =>
            InOrder(
                layers
                    .Select(below =>
                        below.File is not null || top.IsOlderThan(below)
                            ? below
                            : below with
                            {
                                Sides = [.. below.Sides.Where(side => !Hides(top, top.SideOf(side.Series), below, side))],
                            }
                    )
                    .Append(top)
            );

        static bool Hides(Layer top, LayerSide? over, Layer below, LayerSide side) =>
            top.IsPartial ? over?.Rows == side.Rows && below.IsPartial : over?.Products == side.Products;
    }

    /// <summary>Drops the sides and shards of runs' layers that newer runs hide, so that a prune can take them.</summary>
    public static async Task<List<Layer>> TrimAsync(LayerShards shards, List<Layer> layers, CancellationToken cancellationToken)
    {
        var ofRuns = layers.FindAll(layer => layer is { File: null, IsPartial: false });
        if (!ofRuns.SelectMany(layer => layer.Sides).CountBy(side => (side.Series, 0)).Any(side => side.Value > DeepStack))
        {
            return layers;
        }

        var (seen, trimmed) = (new HashSet<(Series?, string)>(), layers.FindAll(layer => layer is not { File: null, IsPartial: false }));
        foreach (var layer in Enumerable.Reverse(ofRuns))
        {
            var (sides, used) = (new HashSet<LayerSide>(), new HashSet<int>());
            foreach (var (index, shard) in layer.Shards.Index())
            {
                var cursor = new LayerCursor(shards, layer with { Shards = [shard] });
                var products = await cursor.ListProductsAsync(cancellationToken).ConfigureAwait(false);
                if (cursor.HasMetLoss)
                {
                    // Nothing tells what a pruned shard had.
                    sides.UnionWith(layer.Sides);
                    used.Add(index);
                }

                foreach (var (product, side) in products.SelectMany(_ => layer.Sides, ValueTuple.Create))
                {
                    if (
                        await cursor.FindAsync(product, side.Series, cancellationToken).ConfigureAwait(false) is not null
                        && seen.Add((side.Series, product))
                    )
                    {
                        sides.Add(side);
                        used.Add(index);
                    }
                }
            }

            trimmed.Add(
                layer with
                {
                    Sides = [.. layer.Sides.Where(sides.Contains)],
                    Shards = [.. layer.Shards.Where((_, index) => used.Contains(index))],
                }
            );
        }

        return InOrder(trimmed);
    }
}
