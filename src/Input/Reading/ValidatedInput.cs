using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Demand;
using GotEval.Input.Formats;
using GotEval.Input.Products;
using GotEval.Input.Sorting;

namespace GotEval.Input.Reading;

/// <summary>Demand that has been read and sorted. It may hold temporary files until it is disposed.</summary>
internal sealed class ValidatedInput(Geography geography, IReadOnlyList<DemandTable> tables, DemandKeys keys, ReadContext context)
    : IDisposable
{
    private long _summedRows;

    public Geography Geography => geography;

    /// <summary>The products' weights and groups, if a table gave them.</summary>
    public ProductTable? ProductTable { get; set; }

    /// <summary>The models and horizons of the forecasts.</summary>
    public IReadOnlyList<Series> Series => [.. keys.Vectors.Where(vector => !vector.IsActual).Select(vector => vector.Series).Distinct()];

    /// <exception cref="BadInputException">The table lacks a product that has rows.</exception>
    public void RequireProductsIn(ProductTable? table)
    {
        // A name may be left over from rows that were dropped, so the rows have the last word.
        if (table is not null && !keys.Products.All(table.Products.ContainsKey))
        {
            ProductTableReader.RequireAll(table, ReadKeys().Select(row => row.Key.Product));
        }
    }

    /// <summary>What was read. Its count of summed rows is final once <see cref="ReadInOrder"/> has run to its end.</summary>
    public InputSummary Summary =>
        new([.. context.Files.Select(file => file.ToInputFile())], tables.Sum(table => table.IgnoredRows), _summedRows, context.Notes);

    /// <summary>Every product and period that has a row, ascending by key. Duplicate and conflicting rows are found here.</summary>
    public IEnumerable<ProductPeriod> ReadInOrder()
    {
        var merge = new RowMerge(tables.SelectMany(table => table.Rows.Cursors()), keys.Order);
        var builder = new ProductPeriodBuilder(keys, geography, context);
        while (merge.MoveNext())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            yield return builder.Build(merge.Rows);
        }

        _summedRows = builder.SummedRows;
    }

    /// <summary>The same keys as <see cref="ReadInOrder"/>, with only which sides each has.</summary>
    public IEnumerable<(ProductPeriodKey Key, bool HasForecasts, bool HasActuals)> ReadKeys()
    {
        var merge = new RowMerge(tables.SelectMany(table => table.Rows.Cursors()), keys.Order);
        while (merge.MoveNext())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var (forecasts, actuals) = (false, false);
            foreach (ref readonly var row in merge.Rows)
            {
                var isActual = keys.Slices[row.Slice].IsActual;
                actuals |= isActual;
                forecasts |= !isActual;
            }

            yield return (keys.KeyOf(merge.Rows[0]), forecasts, actuals);
        }
    }

    public void Dispose()
    {
        foreach (var table in tables)
        {
            table.Dispose();
        }
    }
}
