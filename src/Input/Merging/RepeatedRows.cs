using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Demand;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Keys;
using GotEval.Input.Layouts;
using GotEval.Input.Phrasing;
using GotEval.Input.Sorting;
using GotEval.Input.Tables;

namespace GotEval.Input.Merging;

/// <summary>The rules for rows that have the same key.</summary>
internal sealed class RepeatedRows(DemandKeys keys, Geography geography, LocaleIndex locales, ReadContext context)
{
    private readonly RepeatAdvice _advice = new(keys, locales, context);
    private readonly HashSet<FileReading> _revised = [];
    private Comparison<DemandRow>? _order;

    /// <summary>The rows that were added to another.</summary>
    public long Summed { get; private set; }

    /// <summary>The rows that a later one replaced.</summary>
    public long Replaced { get; private set; }

    /// <inheritdoc cref="Geography.Places"/>
    public int PlaceOf(in DemandRow row) =>
        geography.SubPeriods is null ? row.Locale : row.Locale + (keys.Keyed[row.Slice].Step * geography.Locales.Count);

    /// <summary>The one value of several rows of a vector at one locale. Those of a pool's different periods are added up.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="cell">All rows of their product and period, which may show why these repeat.</param>
    public double Combine(List<DemandRow> rows, ReadOnlySpan<DemandRow> cell)
    {
        rows.Sort(_order ??= Compare);
        var sum = 0.0;
        for (var rest = CollectionsMarshal.AsSpan(rows); !rest.IsEmpty; )
        {
            var count = 1;
            while (count < rest.Length && keys.Keyed[rest[count].Slice].Part == keys.Keyed[rest[0].Slice].Part)
            {
                count++;
            }

            sum += count == 1 ? rest[0].Value : OfOnePeriod(rest[..count], cell);
            rest = rest[count..];
        }

        if (double.IsInfinity(sum))
        {
            context.Problems.Report(
                FileOf(rows[0])
                    .Error(rows[0].Line, null, $"the rows for {Describe(rows[0])} add up to more than a number can hold. Correct them.")
            );
        }

        return sum;
    }

    /// <summary>Merges one more copy of the actuals into those so far. A known value fills in for an unknown one.</summary>
    public LocaleValues Reconcile(LocaleValues sofar, LocaleValues copy, ReadOnlySpan<DemandRow> rows, int vector)
    {
        if (sofar.Locales.AsSpan().SequenceEqual(copy.Locales) && sofar.Values.AsSpan().SequenceEqual(copy.Values))
        {
            return sofar;
        }

        var merged = new SortedDictionary<ushort, double>(sofar.Locales.Zip(sofar.Values).ToDictionary());
        foreach (var (locale, value) in copy.Locales.Zip(copy.Values))
        {
            if (!merged.TryGetValue(locale, out var earlier) || double.IsNaN(earlier))
            {
                merged[locale] = value;
            }
            else if (!double.IsNaN(value) && value != earlier)
            {
                var actuals = rows.ToArray()
                    .Where(row =>
                        PlaceOf(row) == locale
                        && keys.VectorOfSlice[row.Slice] != DemandKeys.NoVector
                        && keys.Slices[row.Slice].IsActual
                        && !double.IsNaN(row.Value)
                    )
                    .ToList();
                var (first, second) = (
                    actuals.MinBy(row => keys.VectorOfSlice[row.Slice]),
                    actuals.First(row => keys.VectorOfSlice[row.Slice] == vector)
                );
                context.Problems.Report(
                    FileOf(second)
                        .Error(
                            second.Line,
                            null,
                            $"the actual for {Describe(second)} is {Wording.Value(value)}, but "
                                + $"{FileOf(first).At(first.Line, FileOf(second))} gives {Wording.Value(earlier)}. Make them agree."
                        )
                );
            }
        }

        return new LocaleValues([.. merged.Keys], [.. merged.Values]);
    }

    private Slice SliceOf(in DemandRow row) => keys.Slices[row.Slice];

    private FileReading FileOf(in DemandRow row) => SliceOf(row).File;

    /// <summary>By period, and then with what counts first. Adding in order of size makes a sum the same in any order of rows.</summary>
    private int Compare(DemandRow a, DemandRow b)
    {
        var (one, other) = (keys.Keyed[a.Slice], keys.Keyed[b.Slice]);
        return a.Slice == b.Slice ? a.Value.CompareTo(b.Value)
            : one.Part != other.Part ? one.Part.CompareTo(other.Part)
            : one.Slice.Published != other.Slice.Published ? Nullable.Compare(other.Slice.Published, one.Slice.Published)
            : one.Slice.Kind != other.Slice.Kind ? one.Slice.Kind - other.Slice.Kind
            : string.CompareOrdinal(one.Slice.Variant, other.Slice.Variant) is var order and not 0 ? order
            : a.Value.CompareTo(b.Value);
    }

    private double OfOnePeriod(ReadOnlySpan<DemandRow> rows, ReadOnlySpan<DemandRow> cell)
    {
        // A row with no date of publication or no kind is from a file of another layout. Nothing says that it gives way.
        if (SliceOf(rows[^1]).Published is not null)
        {
            var newest = rows[..Leading(rows, static (a, b) => a.Published == b.Published)];
            if (newest.Length < rows.Length && _revised.Add(FileOf(rows[0])))
            {
                FileOf(rows[0]).Note(_advice.OfEditions(SliceOf(rows[0])));
            }

            rows = newest;
        }

        var first = SliceOf(rows[0]);
        if (first.Kind == RowKind.Plain || first.Published != SliceOf(rows[^1]).Published)
        {
            return OfRepeats(rows, cell);
        }

        rows = rows[..Leading(rows, static (a, b) => a.Kind == b.Kind)];
        if (first.Kind == RowKind.Sample)
        {
            return MeanOfSamples(rows, cell);
        }

        if (first.Variant != SliceOf(rows[^1]).Variant && !first.IsActual)
        {
            context.Problems.Report(
                first.File.Error(
                    rows[0].Line,
                    null,
                    $"the forecast for {Describe(rows[0])} has the quantiles {Wording.Quote(first.Variant)} and "
                        + $"{Wording.Quote(SliceOf(rows[^1]).Variant)}, but no median. "
                        + "Add it, or choose one to score with --where COLUMN=LEVEL."
                )
            );
        }

        return OfRepeats(rows[..Leading(rows, static (a, b) => a.Variant == b.Variant)], cell);
    }

    private double MeanOfSamples(ReadOnlySpan<DemandRow> rows, ReadOnlySpan<DemandRow> cell)
    {
        var (sum, samples) = (0.0, 0);

        // The actual beside each sample is the same one.
        for (int count; !rows.IsEmpty && !(samples == 1 && SliceOf(rows[0]).IsActual); rows = rows[count..], samples++)
        {
            count = Leading(rows, static (a, b) => a.Variant == b.Variant);
            sum += OfRepeats(rows[..count], cell);
        }

        return sum / samples;
    }

    /// <summary>The value of rows that nothing tells apart, by the user's rule.</summary>
    private double OfRepeats(ReadOnlySpan<DemandRow> rows, ReadOnlySpan<DemandRow> cell)
    {
        // In a table that has both sides, the row's forecast has been counted or reported already.
        var others = keys.Vectors[keys.VectorOfSlice[rows[0].Slice]].IsCopy ? 0 : rows.Length - 1;
        if (context.Options.Duplicates == DuplicateRule.Last)
        {
            Replaced += others;
            var last = rows[0];
            foreach (var row in rows)
            {
                last = InFileOrder(row, last) > 0 ? row : last;
            }

            return last.Value;
        }

        // Forecasts from two cutoffs are never parts of one demand.
        var areOfOneCutoff = SliceOf(rows[0]).Cutoff < 0 || Leading(rows, static (a, b) => a.CutoffLabel == b.CutoffLabel) == rows.Length;
        if (context.Options.Duplicates == DuplicateRule.Sum && areOfOneCutoff)
        {
            Summed += others;
        }
        else if (others > 0)
        {
            var inOrder = rows.ToArray();
            Array.Sort(inOrder, InFileOrder);
            var (first, second) = (inOrder[0], inOrder[1]);
            context.Problems.Report(
                FileOf(second)
                    .Error(
                        second.Line,
                        null,
                        $"a second {(SliceOf(second).IsActual ? "actual" : "forecast")} for {Describe(second)}; "
                            + $"the first is at {FileOf(first).At(first.Line, FileOf(second))}. {_advice.For(first, second, cell)}"
                    )
            );
        }

        var sum = 0.0;
        foreach (var row in rows)
        {
            sum += row.Value;
        }

        return sum;
    }

    /// <summary>Slices are numbered file by file, in order of name.</summary>
    private int InFileOrder(DemandRow a, DemandRow b) =>
        FileOf(a) != FileOf(b) || a.Line == b.Line ? a.Slice.CompareTo(b.Slice) : a.Line.CompareTo(b.Line);

    /// <summary>How many rows at the start are like the first.</summary>
    private int Leading(ReadOnlySpan<DemandRow> rows, Func<Slice, Slice, bool> areAlike)
    {
        var count = 1;
        while (count < rows.Length && areAlike(SliceOf(rows[0]), SliceOf(rows[count])))
        {
            count++;
        }

        return count;
    }

    private string Describe(in DemandRow row)
    {
        var (key, vector) = (keys.KeyOf(row), keys.Vectors[keys.VectorOfSlice[row.Slice]]);
        (string Role, string Name)[] parts =
        [
            ("model", vector.IsActual ? "" : vector.Series.Model),
            ("horizon", vector.IsActual ? "" : vector.Series.Horizon),
            ("product", key.Product),
            ("period", SliceOf(row).Label),
            ("locale", geography.Locales[row.Locale].Id),
        ];
        return string.Join(", ", parts.Where(part => part.Name.Length > 0).Select(part => $"{part.Role} {Wording.Quote(part.Name)}"));
    }
}
