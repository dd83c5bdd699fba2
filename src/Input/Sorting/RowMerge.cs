using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GotEval.Input.Demand;

namespace GotEval.Input.Sorting;

/// <summary>Merges sorted batches, and hands over the rows of one product and period at a time.</summary>
internal sealed class RowMerge
{
    private readonly PriorityQueue<RowCursor, long> _cursors = new();
    private readonly List<DemandRow> _rows = [];
    private readonly DemandKeys _keys;

    public RowMerge(IEnumerable<RowCursor> cursors, DemandKeys keys)
    {
        _keys = keys;
        foreach (var cursor in cursors.Where(cursor => !cursor.Ahead.IsEmpty))
        {
            _cursors.Enqueue(cursor, keys.SortKey(cursor.Ahead[0]));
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
            while (count < ahead.Length && _keys.SortKey(ahead[count]) == key)
            {
                count++;
            }

            _rows.AddRange(ahead[..count]);
            cursor.Advance(count);
            _ = cursor.Ahead is [var head, ..] ? _cursors.DequeueEnqueue(cursor, _keys.SortKey(head)) : _cursors.Dequeue();
        }

        return true;
    }
}
