using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GotEval.Input.Sorting;

/// <summary>Reads one sorted batch from start to end, from memory or through a small window on the temporary file.</summary>
internal sealed class RowCursor
{
    private const int WindowRows = 2048;

    private readonly DemandRow[] _rows;
    private readonly FileStream? _file;
    private long _offset;
    private int _unread;
    private int _next;
    private int _end;

    public RowCursor(ArraySegment<DemandRow> rows) => (_rows, _end) = (rows.Array!, rows.Count);

    public RowCursor(FileStream file, long offset, int count) =>
        (_rows, _file, _offset, _unread) = (new DemandRow[Math.Min(count, WindowRows)], file, offset, count);

    /// <summary>The next rows. It is empty only at the end of the batch.</summary>
    public ReadOnlySpan<DemandRow> Ahead
    {
        get
        {
            if (_next == _end && _unread > 0)
            {
                (_next, _end) = (0, Math.Min(_unread, _rows.Length));
                ReadExactly(_file!, _rows.AsSpan(0, _end), _offset);
                _offset += _end * Unsafe.SizeOf<DemandRow>();
                _unread -= _end;
            }

            return _rows.AsSpan(_next.._end);
        }
    }

    public static void ReadExactly(FileStream file, Span<DemandRow> rows, long offset)
    {
        for (var bytes = MemoryMarshal.AsBytes(rows); !bytes.IsEmpty; )
        {
            var count = RandomAccess.Read(file.SafeFileHandle, bytes, offset);
            bytes = count > 0 ? bytes[count..] : throw new EndOfStreamException("A temporary file is shorter than what was written to it.");
            offset += count;
        }
    }

    public void Advance(int count) => _next += count;
}
