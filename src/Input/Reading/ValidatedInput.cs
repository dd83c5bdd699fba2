using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Checks;
using GotEval.Input.Demand;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Keys;
using GotEval.Input.Merging;
using GotEval.Input.Phrasing;
using GotEval.Input.Products;
using GotEval.Input.Sorting;

namespace GotEval.Input.Reading;

/// <summary>Demand that has been read and sorted. It may hold temporary files until it is disposed.</summary>
internal sealed class ValidatedInput(
    Geography geography,
    LocaleIndex locales,
    IReadOnlyList<DemandTable> tables,
    DemandKeys keys,
    ReadContext context
) : IDisposable
{
    private long _summedRows;

    public Geography Geography => geography;

    /// <summary>The products' weights and groups, if a table gave them.</summary>
    public ProductTable? ProductTable { get; set; }

    /// <summary>The models and horizons of the forecasts.</summary>
    public IReadOnlyList<Series> Series =>
        [
            .. keys
                .Keyed.Where(keyed => !keyed.IsLeftOut && !keyed.Slice.IsActual)
                .Select(keyed => keyed.Series)
                .Distinct()
                .Order(Contracts.Series.Order),
        ];

    /// <exception cref="BadInputException">The table lacks a product that has rows.</exception>
    public void RequireProductsIn(ProductTable? table)
    {
        // A name may be left over from rows that were dropped, so the rows have the last word.
        if (table is not null && !keys.Products.All(table.Products.ContainsKey))
        {
            ProductTableReader.RequireAll(table, ReadKeys().Select(row => row.Key.Product));
        }
    }

    /// <summary>
    /// What was read. Its notes and its count of summed rows are final once <see cref="ReadInOrder"/> has run to its end.
    /// </summary>
    public InputSummary Summary =>
        new([.. context.Files.Select(file => file.ToInputFile())], tables.Sum(table => table.IgnoredRows), _summedRows, context.Notes);

    /// <summary>Every product and period that has a row, ascending by key. Duplicate and conflicting rows are found here.</summary>
    public IEnumerable<ProductPeriod> ReadInOrder()
    {
        var merge = new RowMerge(tables.SelectMany(table => table.Rows.Cursors()), keys.Order);
        var builder = new ProductPeriodBuilder(keys, geography, locales, context);
        var totals = new TotalCheck(geography);
        while (merge.MoveNext())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (builder.Build(merge.Rows) is { } demand)
            {
                totals.Add(demand);
                yield return demand;
            }
        }

        _summedRows = builder.Repeats.Summed;
        if (builder.Repeats.Replaced > 0)
        {
            context.Note($"{Wording.Count(builder.Repeats.Replaced, "row")} gave way to a later one with the same key.");
        }

        foreach (var note in totals.Notes())
        {
            context.Note(note);
        }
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
                var (counts, isActual) = (keys.VectorOfSlice[row.Slice] != DemandKeys.NoVector, keys.Slices[row.Slice].IsActual);
                actuals |= counts && isActual;
                forecasts |= counts && !isActual;
            }

            if (forecasts || actuals)
            {
                yield return (keys.KeyOf(merge.Rows[0]), forecasts, actuals);
            }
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
