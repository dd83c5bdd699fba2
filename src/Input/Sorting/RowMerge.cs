using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GotEval.Input.Fields;

namespace GotEval.Input.Sorting;

/// <summary>Merges sorted batches, and hands over the rows of one product and period at a time.</summary>
internal sealed class RowMerge
{
    private readonly PriorityQueue<RowCursor, long> _cursors = new();
    private readonly List<DemandRow> _rows = [];
    private readonly RowOrder _order;

    public RowMerge(IEnumerable<RowCursor> cursors, RowOrder order)
    {
        _order = order;
        foreach (var cursor in cursors.Where(cursor => !cursor.Ahead.IsEmpty))
        {
            _cursors.Enqueue(cursor, order.KeyOf(cursor.Ahead[0]));
        }
    }

    /// <summary>The rows of the current product and period, in no particular order.</summary>
    public ReadOnlySpan<DemandRow> Rows => CollectionsMarshal.AsSpan(_rows);

    [MethodImpl(Hot.Loop)]
    public bool MoveNext()
    {
        _rows.Clear();
        if (!_cursors.TryPeek(out _, out var key))
        {
            return false;
        }

        while (_cursors.TryPeek(out var cursor, out var next) && next == key)
        {
            var ahead = cursor.Ahead;
            var count = 1;
            while (count < ahead.Length && _order.KeyOf(ahead[count]) == key)
            {
                count++;
            }

            _rows.AddRange(ahead[..count]);
            cursor.Advance(count);
            _ = cursor.Ahead is [var head, ..] ? _cursors.DequeueEnqueue(cursor, _order.KeyOf(head)) : _cursors.Dequeue();
        }

        return true;
    }
}
