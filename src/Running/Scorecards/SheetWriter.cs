using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Running.Runs;
using GotEval.Scoring;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scorecards;

/// <summary>Stores a period's scores for a scorecard, and the aggregates from which its trend is read.</summary>
internal sealed class SheetWriter(IBlobStore blobs, RunMeasures measures, string? groupBy, RunId writer)
{
    private const int ReadAhead = 4;

    private readonly ScorecardStore _cards = new(blobs);
    private readonly UnforecastReader _unforecast = new(new(blobs));
    private readonly ConcurrentDictionary<RunId, Task<RunManifest>> _manifests = [];
    private readonly ConcurrentDictionary<string, Task<ProductTable?>> _tables = [];

    public ActualCounts Count(IEnumerable<HeldProduct> products) =>
        ActualCounts.Sum(products.Select(product => product.CountActuals(measures.Settings)));

    public async Task<PartEntry> WritePartAsync(IReadOnlyList<HeldProduct> products, string? source, CancellationToken cancellationToken)
    {
        var part = HeldProduct.Join(products);
        var blob = await _cards.WriteAsync(part, writer, cancellationToken).ConfigureAwait(false);
        return new(blob, products[0].Product, products[^1].Product, part.Scores.Count, Count(products), source);
    }

    /// <summary>Adds the parts up, unless their aggregates are known and no groups are wanted.</summary>
    public async Task<PeriodEntry> WriteSheetAsync(
        Period period,
        List<PartEntry> parts,
        Holder[] holders,
        List<Aggregate>? known,
        CancellationToken cancellationToken
    )
    {
        var unforecast = await ReadUnforecastAsync(period, holders, cancellationToken).ConfigureAwait(false);
        var sheet =
            known is not null && groupBy is null
                ? new PeriodSheet(known, parts, null)
                : await TallyAsync(period, parts, holders, unforecast, cancellationToken).ConfigureAwait(false);
        if (unforecast.Count > 0)
        {
            sheet = sheet with
            {
                Unforecast = await _cards
                    .WriteAsync(UnforecastPart.Of([.. unforecast.Values]), writer, cancellationToken)
                    .ConfigureAwait(false),
            };
        }

        return new(
            period,
            await _cards.WriteAsync(sheet, writer, cancellationToken).ConfigureAwait(false),
            holders,
            ActualCounts.Sum(parts.Select(part => part.Actuals))
        );
    }

    /// <summary>The products that some holder has actuals for and no forecast. Where several have, the newest counts.</summary>
    private async Task<SortedDictionary<string, (UnforecastProduct Product, int Holder)>> ReadUnforecastAsync(
        Period period,
        Holder[] holders,
        CancellationToken cancellationToken
    )
    {
        var found = new SortedDictionary<string, (UnforecastProduct, int)>(StringComparer.Ordinal);
        foreach (var (index, holder) in holders.Index().OrderBy(one => one.Item.Origin, NightLog.ByAge))
        {
            try
            {
                var manifest = await _manifests
                    .GetOrAdd(holder.Run, run => new RunStore(blobs).ReadManifestAsync(run, cancellationToken))
                    .ConfigureAwait(false);
                foreach (var product in await _unforecast.ReadAsync(manifest, period, cancellationToken).ConfigureAwait(false) ?? [])
                {
                    found[product.Key.Product] = (product, index);
                }
            }
            catch (DamagedBlobException)
            {
                // The run has been pruned, and only its scores remain.
            }
        }

        return found;
    }

    /// <summary>Each cell is weighed and grouped by its own run's product table. A product that has a cell leaves the unforecast.</summary>
    private async Task<PeriodSheet> TallyAsync(
        Period period,
        List<PartEntry> parts,
        Holder[] holders,
        SortedDictionary<string, (UnforecastProduct Product, int Holder)> unforecast,
        CancellationToken cancellationToken
    )
    {
        var tables = await Task.WhenAll(holders.Select(holder => ReadProductsAsync(holder.Products, cancellationToken)))
            .ConfigureAwait(false);
        var groupOf = Array.ConvertAll(tables, GroupsOf);
        var (bySeries, byGroup) = (new Dictionary<Series, Tally>(), new Dictionary<(Series Series, string Group), Tally>());
        var (lacking, lackingIn) = (new UnforecastTally(), new Dictionary<string, UnforecastTally>());
        await foreach (
            var (scores, heldBy) in parts
                .SelectAhead(ReadAhead, part => _cards.ReadPartAsync(part.Blob, cancellationToken), cancellationToken)
                .ConfigureAwait(false)
        )
        {
            for (var line = 0; line < scores.Count; line++)
            {
                var (key, cell) = (scores.Keys[line], tables[heldBy[line]].Weigh(scores[line]));
                TallyOf(bySeries, key.Series).Add(cell);
                lacking.Add(key, cell);
                unforecast.Remove(key.Product);
                if (groupBy is not null)
                {
                    var group = groupOf[heldBy[line]](key.Product);
                    TallyOf(byGroup, (key.Series, group)).Add(cell);
                    (CollectionsMarshal.GetValueRefOrAddDefault(lackingIn, group, out _) ??= new()).Add(key, cell);
                }
            }
        }

        foreach (var (product, holder) in unforecast.Values)
        {
            lacking.Add(product, tables[holder]);
            lackingIn.GetValueOrDefault(groupOf[holder](product.Key.Product))?.Add(product, tables[holder]);
        }

        var groups = byGroup
            .OrderBy(one => one.Key.Series, Series.Order)
            .ThenBy(one => one.Key.Group, StringComparer.Ordinal)
            .Select(one => new GroupAggregate(one.Key.Group, RowOf(one.Key.Series, one.Value, lackingIn[one.Key.Group])));
        return new PeriodSheet(
            [.. bySeries.OrderBy(one => one.Key, Series.Order).Select(one => RowOf(one.Key, one.Value, lacking))],
            parts,
            groupBy is null
                ? null
                : await _cards.WriteAsync(new GroupSheet(groupBy, [.. groups]), writer, cancellationToken).ConfigureAwait(false)
        );

        Aggregate RowOf(Series series, Tally tally, UnforecastTally lack) =>
            tally.ToAggregate(series, period) with
            {
                ActualUnforecast = lack.Of(series, period),
            };
    }

    private Tally TallyOf<TKey>(Dictionary<TKey, Tally> tallies, TKey key)
        where TKey : notnull => CollectionsMarshal.GetValueRefOrAddDefault(tallies, key, out _) ??= new Tally(measures);

    private Func<string, string> GroupsOf(ProductTable? table) =>
        groupBy is not null && table?.Columns.Contains(groupBy, StringComparer.OrdinalIgnoreCase) == true
            ? table.GroupsBy(groupBy)
            : _ => "";

    private Task<ProductTable?> ReadProductsAsync(string? name, CancellationToken cancellationToken) =>
        _tables.GetOrAdd(name ?? "", _ => new ShardStore(blobs).ReadProductsAsync(name, cancellationToken));
}
