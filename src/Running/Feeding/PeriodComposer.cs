using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Phrasing;
using GotEval.Running.Intake;
using GotEval.Running.Runs;
using GotEval.Running.Scorecards;
using GotEval.Running.Sources;
using GotEval.Storage;

namespace GotEval.Running.Feeding;

/// <summary>Stores the whole demand of periods, corrections included, as the shards of a new run.</summary>
internal sealed class PeriodComposer(Backend backend, ScorecardDraft draft, Carrier run)
{
    private const int WritesInFlight = 4;

    private readonly List<ShardEntry> _shards = [];
    private readonly HashSet<Series> _series = [];
    private readonly HashSet<string> _someProducts = [];
    private long _replaced;

    public HashSet<Period> Periods { get; } = [];

    /// <summary>Those in which some forecast meets its actuals.</summary>
    public HashSet<Period> Joined { get; } = [];

    public List<Amendment> Applied { get; } = [];

    public long Cells => _shards.Sum(shard => (long)shard.Cells);

    public IEnumerable<string> Notes =>
        new[]
        {
            _replaced > 0 ? $"{Wording.Count(_replaced, "row")} gave way to one with the same key in a later file." : null,
            Applied.Count > 0 ? Amender.NoteOn(Applied.Count, draft.Card.Name) : null,
        }.OfType<string>();

    /// <returns>Why the period cannot be had whole, if it cannot.</returns>
    public async Task<string?> AddAsync(Period period, List<Layer> layers, CancellationToken cancellationToken)
    {
        var demand = new CorrectedDemand(
            new(draft.Sources.Shards, period, layers),
            await draft.Ledger.ReadInForceAsync([period], cancellationToken).ConfigureAwait(false)
        );

        // Only a run's layer needs the scores to tell what it had, should it have been pruned.
        var held = await HeldScores
            .ReadOrNoneAsync(backend.Blobs, layers.Exists(layer => layer.File is null) ? draft.EntryOf(period) : null, cancellationToken)
            .ConfigureAwait(false);
        var (products, hasAll) = await PeriodDemand
            .ListProductsAsync(draft.Sources.Shards, layers, cancellationToken)
            .ConfigureAwait(false);
        if (!hasAll)
        {
            return PeriodDemand.Pruned;
        }

        products.UnionWith(
            demand.CorrectedProducts.Concat(
                (await held.ReadCellsAsync(cancellationToken).ConfigureAwait(false)).Select(cells => cells.Product)
            )
        );
        var cutter = new ShardCutter(run.Places.Locales.Geography.Places, backend.Sizes.ShardWork);
        var (entries, writes, applied, series, joins) = (
            new List<ShardEntry>(),
            new List<Task>(),
            new List<Amendment>(),
            new HashSet<Series>(),
            false
        );
        try
        {
            foreach (var product in products)
            {
                var now = await demand
                    .ReadAsync(
                        product,
                        run.Places,
                        await PeriodMerge.SidesOfAsync(held, product, cancellationToken).ConfigureAwait(false),
                        cancellationToken
                    )
                    .ConfigureAwait(false);
                var isLost = now.Demand.Actuals.IsLost() || now.Demand.Forecasts.Any(forecast => forecast.Demand.IsLost());
                if (now.Demand.IsEmpty)
                {
                    continue;
                }

                if ((isLost ? demand.Source.Loss : run.Refusal(product)) is { } refusal)
                {
                    return refusal;
                }

                applied.AddRange(now.Applied);
                series.UnionWith(now.Demand.Forecasts.Select(forecast => forecast.Series));
                joins |= now.Demand is { Actuals: not null, Forecasts.Length: > 0 };
                await StoreAsync(cutter.Add(now.Demand)).ConfigureAwait(false);
            }

            await StoreAsync(cutter.Take()).ConfigureAwait(false);
        }
        finally
        {
            await Task.WhenAll(writes).ConfigureAwait(false);
        }

        _shards.AddRange(entries);
        _series.UnionWith(series);
        _someProducts.UnionWith(products.Take(2));
        _replaced += demand.Source.Replaced;
        Applied.AddRange(applied);
        Periods.Add(period);
        Joined.UnionWith(joins ? [period] : []);
        return null;

        async ValueTask StoreAsync(PackedShard? shard)
        {
            if (shard is not null)
            {
                entries.Add(shard.Entry);
                writes.Add(
                    Task.Run(
                        () => new ShardStore(backend.Blobs).WritePackedAsync(shard.Entry.Input, shard.Content, cancellationToken),
                        cancellationToken
                    )
                );
                await (writes.Count > WritesInFlight ? writes[^WritesInFlight] : Task.CompletedTask).ConfigureAwait(false);
            }
        }
    }

    public RunManifest ManifestOf(RunManifest empty) =>
        empty with
        {
            Shards = [.. _shards.OrderBy(shard => shard.First)],
            Periods = [.. _shards.Select(shard => shard.First.Period).Distinct().OrderBy(period => period.Label, StringComparer.Ordinal)],
            Series = [.. _series.Order(Series.Order)],
            OnlyProduct = _someProducts.Count == 1 ? _someProducts.First() : null,
        };
}
