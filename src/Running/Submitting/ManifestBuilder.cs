using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Storage;

namespace GotEval.Running.Submitting;

/// <summary>Stores ordered demand as shards, and keeps the index that becomes a run's manifest.</summary>
internal sealed class ManifestBuilder(ShardStore store, string costs, int locales)
{
    private const int WritesInFlight = 4;

    private readonly List<ShardEntry> _shards = [];
    private readonly HashSet<Period> _periods = [];
    private readonly HashSet<Series> _series = [];
    private string? _product;
    private bool _hasManyProducts;

    /// <summary>Starts from what a parent knows, since a re-evaluation only ever adds keys.</summary>
    public static ManifestBuilder From(RunManifest parent, ShardStore store, int locales)
    {
        var builder = new ManifestBuilder(store, parent.Costs, locales)
        {
            _product = parent.OnlyProduct,
            _hasManyProducts = parent.OnlyProduct is null,
        };
        builder._periods.UnionWith(parent.Periods);
        builder._series.UnionWith(parent.Series);
        return builder;
    }

    /// <summary>Takes over a shard that is already stored.</summary>
    public void Keep(ShardEntry shard) => _shards.Add(shard with { Donors = [], SolveAgain = null });

    public async Task AddAsync(IEnumerable<ProductPeriod> ordered, CancellationToken cancellationToken)
    {
        var written = ShardCutter
            .Cut(ordered.Select(Note), locales)
            .SelectAhead(WritesInFlight, shard => Task.Run(() => WriteAsync(shard, cancellationToken)), cancellationToken);
        await foreach (var entry in written.ConfigureAwait(false))
        {
            _shards.Add(entry);
        }
    }

    public RunManifest Build() =>
        new(
            costs,
            _shards,
            [.. _periods.OrderBy(period => period.Label, StringComparer.Ordinal)],
            [.. _series.Order(Series.Order)],
            _hasManyProducts ? null : _product
        );

    private ProductPeriod Note(ProductPeriod demand)
    {
        _periods.Add(demand.Key.Period);
        _hasManyProducts |= (_product ??= demand.Key.Product) != demand.Key.Product;
        foreach (var forecast in demand.Forecasts)
        {
            _series.Add(forecast.Series);
        }

        return demand;
    }

    private async Task<ShardEntry> WriteAsync(List<ProductPeriod> shard, CancellationToken cancellationToken) =>
        new(
            await store.WriteDemandAsync(DemandShard.Of(shard), cancellationToken).ConfigureAwait(false),
            shard[0].Key,
            shard[^1].Key,
            shard.Sum(demand => demand.Forecasts.Length),
            shard.Count(demand => demand.Forecasts.Length == 0)
        );
}
