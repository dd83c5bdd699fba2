using System.Runtime.CompilerServices;
using GotEval.Input.Fields;

namespace GotEval.Input.Sorting;

/// <summary>Sorts batches by product and period in linear time: a radix sort of the runs of rows that share a key.</summary>
/// <remarks>Most files keep a cell's rows together, and then there are few runs to sort, or none out of order.</remarks>
internal sealed class BatchSorter(RowOrder order)
{
    private const int DigitBits = 11;
    private const int DigitMask = (1 << DigitBits) - 1;

    private Run[] _runs = [];
    private Run[] _spareRuns = [];
    private DemandRow[] _spareRows = [];

    [MethodImpl(Hot.Loop)]
    public void Sort(Span<DemandRow> rows)
    {
        if (_runs.Length < rows.Length)
        {
            // Pages that are never touched cost nothing.
            _runs = LargeArray.Allocate<Run>(rows.Length);
            _spareRuns = LargeArray.Allocate<Run>(rows.Length);
            _spareRows = LargeArray.Allocate<DemandRow>(rows.Length);
        }

        var count = FindRuns(rows, out var largest, out var isSorted);
        if (isSorted)
        {
            return;
        }

        for (var shift = 0; shift < 64 && largest >> shift != 0; shift += DigitBits)
        {
            SortByDigit(_runs.AsSpan(0, count), _spareRuns, shift);
            (_runs, _spareRuns) = (_spareRuns, _runs);
        }

        rows.CopyTo(_spareRows);
        var next = 0;
        foreach (var run in _runs.AsSpan(0, count))
        {
            for (var i = run.Start; i < run.End; i++)
            {
                rows[next++] = _spareRows[i];
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void SortByDigit(ReadOnlySpan<Run> from, Span<Run> to, int shift)
    {
        var starts = new int[DigitMask + 2];
        foreach (var run in from)
        {
            starts[((run.Key >> shift) & DigitMask) + 1]++;
        }

        for (var digit = 1; digit < starts.Length; digit++)
        {
            starts[digit] += starts[digit - 1];
        }

        foreach (var run in from)
        {
            to[starts[(run.Key >> shift) & DigitMask]++] = run;
        }
    }

    [MethodImpl(Hot.Loop)]
    private int FindRuns(ReadOnlySpan<DemandRow> rows, out long largest, out bool isSorted)
    {
        (largest, isSorted) = (0, true);
        var count = 0;
        for (int start = 0, end; start < rows.Length; start = end)
        {
            var key = order.KeyOf(rows[start]);
            for (end = start + 1; end < rows.Length && order.KeyOf(rows[end]) == key; )
            {
                end++;
            }

            isSorted &= key >= largest;
            largest = Math.Max(largest, key);
            _runs[count++] = new Run(key, start, end);
        }

        return count;
    }

    private readonly record struct Run(long Key, int Start, int End);
}
