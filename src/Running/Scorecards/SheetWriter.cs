using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scorecards;
using GotEval.Scoring;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scorecards;

/// <summary>Stores a period's scores for a scorecard, and the aggregates from which its trend is read.</summary>
internal sealed class SheetWriter(IBlobStore blobs, RunMeasures measures, string? groupBy, RunId writer)
{
    private const int ReadAhead = 4;

    private readonly ScorecardStore _cards = new(blobs);
    private readonly ConcurrentDictionary<string, Task<ProductTable?>> _tables = [];

    /// <summary>The products must be in order. One whose cells come from several runs counts once.</summary>
    public ActualCounts Count(IEnumerable<HeldProduct> products)
    {
        var (sum, own, last) = (default(ActualCounts), default(ActualCounts), (string?)null);
        foreach (var product in products)
        {
            (sum, own) = product.Product == last ? (sum, own) : (sum + own, default);
            var counts = product.CountActuals(measures.Settings);
            (own, last) = (counts.Rows + counts.Products > own.Rows + own.Products ? counts : own, product.Product);
        }

        return sum + own;
    }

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
        List<HeldProduct> unforecast,
        Holder[] holders,
        List<Aggregate>? known,
        CancellationToken cancellationToken
    )
    {
        var sheet =
            known is not null && groupBy is null
                ? new PeriodSheet(known, parts, null)
                : await TallyAsync(period, parts, holders, unforecast, cancellationToken).ConfigureAwait(false);
        if (unforecast.Count > 0)
        {
            sheet = sheet with
            {
                Unforecast = await _cards.WriteAsync(HeldProduct.Join(unforecast), writer, cancellationToken).ConfigureAwait(false),
            };
        }

        return new(
            period,
            await _cards.WriteAsync(sheet, writer, cancellationToken).ConfigureAwait(false),
            holders,
            parts.Aggregate(Count(unforecast), (sum, part) => sum + part.Actuals)
        );
    }

    /// <summary>Each cell is weighed and grouped by its own run's product table.</summary>
    private async Task<PeriodSheet> TallyAsync(
        Period period,
        List<PartEntry> parts,
        Holder[] holders,
        List<HeldProduct> unforecast,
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
                if (groupBy is not null)
                {
                    var group = groupOf[heldBy[line]](key.Product);
                    TallyOf(byGroup, (key.Series, group)).Add(cell);
                    (CollectionsMarshal.GetValueRefOrAddDefault(lackingIn, group, out _) ??= new()).Add(key, cell);
                }
            }
        }

        foreach (var (table, line, _, holder) in unforecast)
        {
            var product = UnforecastPart.ProductOf(table[line]);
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
