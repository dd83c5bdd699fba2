using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Reading;
using GotEval.Input.Checks;
using GotEval.Input.Demand;
using GotEval.Input.Exchange;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Keys;
using GotEval.Input.Merging;
using GotEval.Input.Products;

namespace GotEval.Input.Reading;

/// <summary>Demand whose rows are read and whose keys are settled. It may hold a temporary file until it is disposed.</summary>
/// <remarks>Faults that lie between rows show only as its lots are gathered, so it is valid once <see cref="Conclude"/> has passed.</remarks>
internal sealed class ValidatedInput(
    Geography geography,
    LocaleIndex locales,
    IReadOnlyList<DemandTable> tables,
    DemandKeys keys,
    OwnBatches batches,
    ReadContext context
) : IDisposable
{
    private const int RowsAtOnce = 1 << 14;

    private long _summedRows;

    public Geography Geography => geography;

    /// <summary>The products' weights and groups, if a table gave them.</summary>
    public ProductTable? ProductTable { get; set; }

    /// <summary>Whether it corrects a run, and so may have rows of one side alone.</summary>
    public bool IsCorrection { get; init; }

    /// <summary>Where the lots' rows are.</summary>
    public OwnBatches Batches => batches;

    /// <summary>Ranges of keys, in order, that can be gathered side by side.</summary>
    public IReadOnlyList<LotJob> Lots { get; } =
        LotPlan.Of(
            tables,
            keys,
            new MergeRules(keys.Vectors, geography.Locales.Count, geography.Places, context.Options.Duplicates, keys.Unnamed),
            context.Sizes.BatchRows
        );

    /// <summary>The models and horizons of the forecasts.</summary>
    public IReadOnlyList<Series> Series =>
        [
            .. keys
                .Keyed.Where(keyed => !keyed.IsLeftOut && !keyed.Slice.IsActual)
                .Select(keyed => keyed.Series)
                .Distinct()
                .Order(Contracts.Series.Order),
        ];

    /// <inheritdoc cref="FilesApart.Timeline"/>
    public IEnumerable<string> Timeline => SeriesNames.TimelineOf(keys.Slices);

    /// <summary>What was read. Its notes and its count of summed rows are final after <see cref="Conclude"/>.</summary>
    public InputSummary Summary =>
        new([.. context.Files.Select(file => file.ToInputFile())], tables.Sum(table => table.IgnoredRows), _summedRows, context.Notes);

    /// <exception cref="BadInputException">The table lacks a product that has rows.</exception>
    public void RequireProductsIn(ProductTable? table)
    {
        if (table is not null)
        {
            ProductTableReader.RequireAll(table, Gather(new InputTally(geography.Locales.Count)).Select(demand => demand.Key.Product));
        }
    }

    /// <summary>Gathers every product and period in this process, ascending by key, and then concludes.</summary>
    public IEnumerable<ProductPeriod> ReadInOrder()
    {
        var tally = new InputTally(geography.Locales.Count);
        foreach (var demand in Gather(tally))
        {
            yield return demand;
        }

        Conclude(tally);
    }

    /// <summary>Runs the checks that need every lot.</summary>
    /// <exception cref="BadInputException">Nothing joins, a product is not in its table, or rows are in conflict.</exception>
    public void Conclude(InputTally tally)
    {
        Note(TwinCheck.Note(tally.Products.Keys));
        if (!IsCorrection && context.Problems.IsEmpty)
        {
            if (context.Apart is null)
            {
                context.Problems.Attempt(() => JoinCheck.RequireAny(tally));
            }

            if (ProductTable is { } table)
            {
                context.Problems.Attempt(() => ProductTableReader.RequireAll(table, tally.Products.Keys));
            }
        }

        new ConflictReport(keys, geography, locales, context).Tell(tally.Repeats);
        _summedRows = tally.Repeats.Summed;
        Note(TotalCheck.OfProducts(tally.Products));
        Note(TotalCheck.OfLocales(geography.Locales, tally.Locales));
    }

    public void Dispose() => batches.Dispose();

    private void Note(string? note)
    {
        if (note is not null)
        {
            context.Note(note);
        }
    }

    private IEnumerable<ProductPeriod> Gather(InputTally tally)
    {
        var shard = new DemandShard(RowsAtOnce);
        foreach (var job in Lots)
        {
            using var lot = new Lot(job, batches, context.Cancellation);
            for (; lot.AddNextTo(shard); shard.Clear())
            {
                context.Cancellation.ThrowIfCancellationRequested();
                yield return shard.ObjectAt(0);
            }

            tally.Add(job, lot.Findings);
        }
    }
}
