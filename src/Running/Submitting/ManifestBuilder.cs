using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Reading;
using GotEval.Contracts.Runs;
using GotEval.Running.Intake;
using GotEval.Storage;

namespace GotEval.Running.Submitting;

/// <summary>Makes a re-evaluation's manifest of its parent's shards and of corrected demand.</summary>
internal sealed class ManifestBuilder(ShardStore store, string costs, int locales)
{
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

    public Task AddAsync(IEnumerable<ProductPeriod> ordered, CancellationToken cancellationToken) =>
        Task.Run(
            () =>
            {
                using var demand = ordered.GetEnumerator();
                var cutter = new ShardCutter(locales, ReadSizes.Usual.ShardWork);
                _shards.AddRange(PackedShard.Store(cutter.CutAll(shard => AddNext(demand, shard)), store, cancellationToken));
            },
            cancellationToken
        );

    public RunManifest Build() =>
        new(
            costs,
            _shards,
            [.. _periods.OrderBy(period => period.Label, StringComparer.Ordinal)],
            [.. _series.Order(Series.Order)],
            _hasManyProducts ? null : _product
        );

    private bool AddNext(IEnumerator<ProductPeriod> ordered, DemandShard shard)
    {
        if (!ordered.MoveNext())
        {
            return false;
        }

        var demand = ordered.Current;
        shard.Add(demand);
        _periods.Add(demand.Key.Period);
        _hasManyProducts |= (_product ??= demand.Key.Product) != demand.Key.Product;
        foreach (var forecast in demand.Forecasts)
        {
            _series.Add(forecast.Series);
        }

        return true;
    }
}
