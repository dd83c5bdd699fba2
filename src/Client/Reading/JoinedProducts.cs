using GotEval.Contracts.Demand;
using GotEval.Storage;

namespace GotEval.Client.Reading;

/// <summary>The product tables of many runs as one. The newest row of each product counts, and one that has none weighs 1.</summary>
internal sealed class JoinedProducts(ProductRow otherwise) : Dictionary<string, ProductRow>, IReadOnlyDictionary<string, ProductRow>
{
    private const int ReadAhead = 4;

    ProductRow IReadOnlyDictionary<string, ProductRow>.this[string key] => TryGetValue(key, out var row) ? row : otherwise;

    /// <returns>Null when no run has a table.</returns>
    public static async Task<ProductTable?> ReadAsync(
        ShardStore store,
        IEnumerable<string?> newestFirst,
        CancellationToken cancellationToken
    )
    {
        var tables = newestFirst
            .Distinct()
            .SelectAhead(ReadAhead, name => store.ReadProductsAsync(name, cancellationToken), cancellationToken)
            .OfType<ProductTable>();
        (IReadOnlyList<string> Columns, JoinedProducts Rows)? joined = null;
        await foreach (var table in tables.ConfigureAwait(false))
        {
            var (columns, rows) = joined ??= (table.Columns, new JoinedProducts(new ProductRow(1, [.. table.Columns.Select(_ => "")])));
            var places = columns.Select(column => table.Columns.ToList().IndexOf(column)).ToArray();
            foreach (var (product, row) in table.Products.Where(one => !rows.ContainsKey(one.Key)))
            {
                rows[product] = row with { Values = Array.ConvertAll(places, place => place < 0 ? "" : row.Values[place]) };
            }
        }

        return joined is { } all ? new ProductTable(all.Columns, all.Rows) : null;
    }
}
