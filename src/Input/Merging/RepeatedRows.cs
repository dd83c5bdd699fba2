using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Reading;
using GotEval.Input.Layouts;
using GotEval.Input.Sorting;

namespace GotEval.Input.Merging;

/// <summary>The rules for rows that have the same key. What they cannot settle is listed, for <see cref="ConflictReport"/> to word.</summary>
internal sealed class RepeatedRows(LotJob lot)
{
    /// <summary>One more than validation lists, so that it can tell that there are more.</summary>
    public const int MostConflicts = 21;

    private readonly OrderedDictionary<int, int> _revised = [];
    private readonly List<RowConflict> _conflicts = [];
    private Comparison<DemandRow>? _order;
    private long _summed;
    private long _replaced;

    /// <summary>The product whose rows are being merged.</summary>
    public string Product { get; set; } = "";

    public bool HasConflicts => _conflicts.Count > 0;

    public RepeatFindings Findings => new(_summed, _replaced, [.. _revised.Values], [.. _conflicts]);

    private bool HasRoom => _conflicts.Count < MostConflicts;

    /// <summary>The one value of several rows of a vector at one place. Those of a pool's different periods are added up.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="cell">All rows of their product and period, which may show why these repeat.</param>
    public double Combine(List<DemandRow> rows, ReadOnlySpan<DemandRow> cell)
    {
        rows.Sort(_order ??= Compare);
        var (sum, parts) = (0.0, 0);
        for (var rest = CollectionsMarshal.AsSpan(rows); !rest.IsEmpty; parts++)
        {
            var count = Leading(rest, static (a, b) => a.Part == b.Part);
            sum += count == 1 ? rest[0].Value : OfOnePeriod(rest[..count], cell);
            rest = rest[count..];
        }

        if (double.IsInfinity(sum))
        {
            Conflict(ConflictKind.Overflow, rows[0], rows[0]);
        }

        return parts < SliceOf(rows[0]).LeastParts ? double.NaN : sum;
    }

    /// <summary>Lists a copy of the actuals that differs at one place from those before it.</summary>
    public void Disagree(ReadOnlySpan<DemandRow> cell, int place, int vector, double earlier, double value)
    {
        if (HasRoom)
        {
            var actuals = Array.FindAll(cell.ToArray(), row => row.Locale == place && VectorOf(row).IsActual && !double.IsNaN(row.Value));
            Array.Sort(actuals, InFileOrder);
            var (first, second) = (actuals.MinBy(row => SliceOf(row).Vector), actuals.First(row => SliceOf(row).Vector == vector));
            Conflict(ConflictKind.ActualsDisagree, first with { Value = earlier }, second with { Value = value });
        }
    }

    private SliceRule SliceOf(in DemandRow row) => lot.Slices[row.Slice];

    private VectorKey VectorOf(in DemandRow row) => lot.Rules.Vectors[SliceOf(row).Vector];

    private void Conflict(ConflictKind kind, DemandRow first, DemandRow second, bool areCopies = false)
    {
        if (HasRoom)
        {
            _conflicts.Add(new RowConflict(kind, Product, PlaceOf(first), PlaceOf(second), areCopies));
        }

        RowPlace PlaceOf(DemandRow row) => new(SliceOf(row).Slice, row.Line, row.Locale % lot.Rules.Locales, row.Value);
    }

    /// <summary>By period, and then with what counts first. Adding in order of size makes a sum the same in any order of rows.</summary>
    private int Compare(DemandRow a, DemandRow b)
    {
        var (one, other) = (SliceOf(a), SliceOf(b));
        return one.Part != other.Part ? one.Part.CompareTo(other.Part)
            : one.Published != other.Published ? Nullable.Compare(other.Published, one.Published)
            : one.Kind != other.Kind ? one.Kind - other.Kind
            : string.CompareOrdinal(one.Variant, other.Variant) is var order and not 0 ? order
            : a.Value.CompareTo(b.Value) is var size and not 0 ? size
            : InFileOrder(a, b);
    }

    private double OfOnePeriod(ReadOnlySpan<DemandRow> rows, ReadOnlySpan<DemandRow> cell)
    {
        // A row with no date of publication or no kind is from a file of another layout. Nothing says that it gives way.
        var first = SliceOf(rows[0]);
        if (SliceOf(rows[^1]).Published is not null)
        {
            var newest = rows[..Leading(rows, static (a, b) => a.Published == b.Published)];
            if (newest.Length < rows.Length)
            {
                _revised.TryAdd(first.File, first.Slice);
            }

            rows = newest;
        }

        if (first.Kind == (int)RowKind.Plain || first.Published != SliceOf(rows[^1]).Published)
        {
            return OfRepeats(rows, cell);
        }

        rows = rows[..Leading(rows, static (a, b) => a.Kind == b.Kind)];
        if (first.Kind == (int)RowKind.Sample)
        {
            return MeanOfSamples(rows, cell);
        }

        if (first.Variant != SliceOf(rows[^1]).Variant && !VectorOf(rows[0]).IsActual)
        {
            Conflict(ConflictKind.NoMedian, rows[0], rows[^1]);
        }

        return OfRepeats(rows[..Leading(rows, static (a, b) => a.Variant == b.Variant)], cell);
    }

    private double MeanOfSamples(ReadOnlySpan<DemandRow> rows, ReadOnlySpan<DemandRow> cell)
    {
        var (sum, samples) = (0.0, 0);

        // The actual beside each sample is the same one.
        for (int count; !rows.IsEmpty && !(samples == 1 && VectorOf(rows[0]).IsActual); rows = rows[count..], samples++)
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
        var others = VectorOf(rows[0]).IsCopy ? 0 : rows.Length - 1;
        if (lot.Rules.Duplicates == DuplicateRule.Last)
        {
            _replaced += others;
            var last = rows[0];
            foreach (var row in rows)
            {
                last = InFileOrder(row, last) > 0 ? row : last;
            }

            return last.Value;
        }

        // Forecasts from two cutoffs are never parts of one demand.
        var areOfOneCutoff = SliceOf(rows[0]).Cutoff is null || Leading(rows, static (a, b) => a.Cutoff == b.Cutoff) == rows.Length;
        if (lot.Rules.Duplicates == DuplicateRule.Sum && areOfOneCutoff)
        {
            _summed += others;
        }
        else if (others > 0 && HasRoom)
        {
            var inOrder = rows.ToArray();
            Array.Sort(inOrder, InFileOrder);
            Conflict(ConflictKind.Repeated, inOrder[0], inOrder[1], AreCopies(SliceOf(rows[0]).Vector, cell.ToArray()));
        }

        var sum = 0.0;
        foreach (var row in rows)
        {
            sum += row.Value;
        }

        return sum;
    }

    /// <summary>Whether most repeated keys of a vector have one value. Small counts agree by chance, so they say nothing alone.</summary>
    private bool AreCopies(int vector, DemandRow[] cell)
    {
        var repeats = cell.Where(row => SliceOf(row).Vector == vector)
            .GroupBy(row => (row.Locale, SliceOf(row).Part, SliceOf(row).Kind, SliceOf(row).Variant), row => row.Value)
            .Where(values => values.Count() > 1 && values.Any(value => value != 0))
            .ToList();
        var copies = repeats.FindAll(values => values.Distinct().Count() == 1).ConvertAll(values => values.First());
        return copies.Count * 2 > repeats.Count
            && (copies.Distinct().Count() > 2 || copies.Exists(value => value >= 10 || !double.IsInteger(value)));
    }

    /// <summary>Slices are numbered file by file, in order of name.</summary>
    private int InFileOrder(DemandRow a, DemandRow b) =>
        SliceOf(a).File != SliceOf(b).File || a.Line == b.Line ? a.Slice.CompareTo(b.Slice) : a.Line.CompareTo(b.Line);

    /// <summary>How many rows at the start are like the first.</summary>
    private int Leading(ReadOnlySpan<DemandRow> rows, Func<SliceRule, SliceRule, bool> areAlike)
    {
        var count = 1;
        while (count < rows.Length && areAlike(SliceOf(rows[0]), SliceOf(rows[count])))
        {
            count++;
        }

        return count;
    }
}
