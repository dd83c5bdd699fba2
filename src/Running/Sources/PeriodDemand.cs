using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scorecards;

namespace GotEval.Running.Sources;

/// <summary>The demand that a period's layers stand for, a product at a time and in stored order. Corrections are not in it.</summary>
/// <remarks>
/// Each side of a product comes whole from the newest run that has it. The rows of files that arrived after that run are laid over it.
/// </remarks>
internal sealed class PeriodDemand
{
    public const string Pruned = "the rows that they would join have been pruned";

    private readonly LayerShards _shards;
    private readonly Period _period;
    private readonly Dictionary<Layer, LayerCursor> _cursors = new(ReferenceEqualityComparer.Instance);
    private readonly List<Stack> _stacks;

    public PeriodDemand(LayerShards shards, Period period, IReadOnlyList<Layer> layers)
    {
        (_shards, _period) = (shards, period);
        foreach (var layer in layers)
        {
            _cursors[layer] = new(shards, layer);
        }

        _stacks =
        [
            .. (
                from layer in layers
                from side in layer.Sides
                where side.Place?.IsLeftOut != true
                group new Entry(layer, side) by side is { Series: { } series, Place: { } place }
                    ? series with
                    {
                        Horizon = place.Horizon,
                    }
                    : side.Series into entries
                select new Stack(
                    entries.Key,
                    [.. entries.Where(entry => entry.Layer.File is null).Reverse()],
                    [
                        .. entries
                            .Where(entry => entry.Layer.File is not null)
                            .OrderBy(entry => entry.Side.Place?.Part)
                            .ThenBy(entry => entry.Layer.File!.Night)
                            .ThenBy(entry => entry.Layer.File!.Key, StringComparer.Ordinal),
                    ]
                )
            ).OrderBy(stack => stack.Side ?? new("", ""), Series.Order),
        ];
    }

    /// <summary>Why the last side that was lost was.</summary>
    public string Loss { get; private set; } = Pruned;

    public bool HasActuals => _stacks.Exists(stack => stack.Side is null);

    public bool HasForecasts => _stacks.Exists(stack => stack.Side is not null);

    /// <summary>How many rows of files gave way to those of later files so far.</summary>
    public long Replaced { get; private set; }

    /// <summary>The products of some layers, in stored order, and whether the rows of the files among them are all there.</summary>
    public static async Task<(SortedSet<string> Products, bool HasFiles)> ListProductsAsync(
        LayerShards shards,
        IEnumerable<Layer> layers,
        CancellationToken cancellationToken
    )
    {
        var (products, hasFiles) = (new HashSet<string>(), true);
        foreach (var layer in layers.Where(layer => layer.Sides.Count > 0))
        {
            var cursor = new LayerCursor(shards, layer);
            products.UnionWith(await cursor.ListProductsAsync(cancellationToken).ConfigureAwait(false));
            hasFiles &= layer.File is null || !cursor.HasMetLoss;
        }

        return (new(products, StringComparer.Ordinal), hasFiles);
    }

    /// <param name="product">The product.</param>
    /// <param name="places">The run that it is for.</param>
    /// <param name="isHeld">Whether the scores show that a side has rows, which is all that is known of a pruned layer.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public async ValueTask<ProductPeriod> ReadAsync(
        string product,
        RunPlaces places,
        Func<Series?, bool> isHeld,
        CancellationToken cancellationToken
    )
    {
        var (actuals, forecasts) = (default(LocaleValues), new List<SeriesForecast>());
        foreach (var stack in _stacks)
        {
            var rows = await ReadAsync(stack, product, places, isHeld(stack.Side), cancellationToken).ConfigureAwait(false);
            if (stack.Side is not { } series)
            {
                actuals = rows;
            }
            else if (rows is not null)
            {
                forecasts.Add(new(series, rows));
            }
        }

        return new(new(_period, product), actuals, [.. forecasts]);
    }

    private async ValueTask<LocaleValues?> ReadAsync(
        Stack stack,
        string product,
        RunPlaces places,
        bool isHeld,
        CancellationToken cancellationToken
    )
    {
        var (ofRuns, newest) = (default(LocaleValues), default(Layer));
        foreach (var entry in stack.Runs)
        {
            if (await FindAsync(entry, product, places, isHeld, cancellationToken).ConfigureAwait(false) is { } rows)
            {
                (ofRuns, newest) = (RowMerge.Of(rows, ofRuns, adds: false), newest ?? entry.Layer);
                if (!entry.Layer.IsPartial)
                {
                    break;
                }
            }
        }

        if (stack.Files.Count == 0)
        {
            return ofRuns;
        }

        var (parts, last) = (new List<LocaleValues>(), default(Entry));
        foreach (var entry in stack.Files)
        {
            if (
                (newest is null || newest.IsOlderThan(entry.Layer))
                && await FindAsync(entry, product, places, isHeld: true, cancellationToken).ConfigureAwait(false) is { } rows
            )
            {
                if (last is null || last.Side.Place?.Part != entry.Side.Place?.Part)
                {
                    parts.Add(rows);
                }
                else
                {
                    var (before, adds) = (parts[^1].Locales.Length, entry.Layer.File!.Adds);
                    parts[^1] = RowMerge.Of(parts[^1], rows, adds)!;
                    Replaced += adds ? 0 : before + rows.Locales.Length - parts[^1].Locales.Length;
                }

                last = entry;
            }
        }

        var ofFiles = RowMerge.Pool(parts, last?.Side.Place?.LeastParts ?? 0);
        if (last?.Layer.File is not { } file || newest is null || newest.Pool != last.Layer.Pool)
        {
            return ofFiles ?? ofRuns;
        }

        // A sum does not show which files are in it, so files can only take its place, and only if they are all there.
        return !file.Adds && last.Side.Place is null ? RowMerge.Of(ofRuns, ofFiles, adds: false)
            : file.HasAll ? ofFiles
            : Lose("the scorecard has only the sums of the earlier rows");
    }

    private async ValueTask<LocaleValues?> FindAsync(
        Entry entry,
        string product,
        RunPlaces places,
        bool isHeld,
        CancellationToken cancellationToken
    )
    {
        var layer = entry.Layer;
        if (await _cursors[layer].FindAsync(product, entry.Side.Series, cancellationToken).ConfigureAwait(false) is not { } rows)
        {
            return null;
        }

        if (rows.IsLost() || await _shards.FindGeographyAsync(layer.Costs, cancellationToken).ConfigureAwait(false) is not { } geography)
        {
            return isHeld ? Lose(Pruned) : null;
        }

        if (layer.Pool != places.Pool || (layer.File is null && geography.SubPeriods != places.Locales.Geography.SubPeriods))
        {
            return isHeld ? Lose("the rows that they would join were pooled in another way") : null;
        }

        var renumbered = places.Renumber(rows, geography, entry.Side.Place?.Step ?? 0);
        return renumbered.IsLost() ? Lose(places.Misfit!) : renumbered;
    }

    private LocaleValues Lose(string reason)
    {
        Loss = reason;
        return DemandSides.Lost;
    }

    private sealed record Entry(Layer Layer, LayerSide Side);

    /// <summary>The layers that have one side: those of runs newest first, and those of files in their order.</summary>
    private sealed record Stack(Series? Side, List<Entry> Runs, List<Entry> Files);
}
