using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GotEval.Input.Fields;

namespace GotEval.Input.Sorting;

/// <summary>Rows, and the names of their products as bytes.</summary>
/// <remarks>
/// There is no dictionary of products: with rows in scattered order each lookup would miss the cache, and cost more than sorting.
/// </remarks>
internal sealed class RowBatch : IDisposable
{
    /// <summary>Room after the last name, so that any can be read eight bytes at a time.</summary>
    private const int Slack = sizeof(ulong);

    /// <summary>Weak, so that a server gives the memory back between nights.</summary>
    private static readonly ConcurrentStack<WeakReference<RowBatch>> Idle = new();

    private readonly NameSorter _sorter = new();
    private DemandRow[] _rows = [];
    private DemandRow[] _spare = [];
    private byte[] _names = [];
    private int _lastName;
    private int _expected;

    private RowBatch() { }

    public int Count { get; private set; }

    /// <summary>The bytes that its names take.</summary>
    public int NameLength { get; private set; }

    public Span<DemandRow> Rows => _rows.AsSpan(0, Count);

    /// <param name="expected">How many rows it may come to hold. It grows towards that as they come.</param>
    public static RowBatch Rent(int expected)
    {
        RowBatch? batch = null;
        while (batch is null && Idle.TryPop(out var idle))
        {
            idle.TryGetTarget(out batch);
        }

        batch ??= new RowBatch();
        batch.Clear();
        batch._expected = expected;
        return batch;
    }

    [MethodImpl(Hot.Inline)]
    public ReadOnlySpan<byte> NameAt(int product) =>
        _names.AsSpan(product + sizeof(ushort), MemoryMarshal.Read<ushort>(_names.AsSpan(product)));

    /// <summary>The first eight bytes from a place in a name, with zeros past its end. The first is the lowest.</summary>
    [MethodImpl(Hot.Inline)]
    public ulong EightOf(int product, int from) =>
        NameAt(product).Length - from is var left && left <= 0
            ? 0
            : MemoryMarshal.Read<ulong>(_names.AsSpan(product + sizeof(ushort) + from)) & (left < 8 ? (1UL << (8 * left)) - 1 : ~0UL);

    /// <summary>Keeps a product's name unless the row before had it, and gives the <see cref="DemandRow.Product"/> for it.</summary>
    [MethodImpl(Hot.Inline)]
    public int AddName(ReadOnlySpan<char> name)
    {
        var room = RoomForName(name.Length * NameBytes.MostForACharacter);
        return KeepIfNew(room[..NameBytes.Write(name, room)]);
    }

    /// <summary>The same for a name in UTF-8 that needs no trimming or composing. For any other it gives -1.</summary>
    [MethodImpl(Hot.Inline)]
    public int AddPlainName(ReadOnlySpan<byte> name)
    {
        if (name is not ([> (byte)' ', ..] and [.., > (byte)' '] and { Length: <= InputLimits.IdLength }))
        {
            return -1;
        }

        var room = RoomForName(name.Length)[..name.Length];
        var unusual = 0;
        for (var i = 0; i < name.Length; i++)
        {
            unusual |= (room[i] = name[i]) | (name[i] - ' ');
        }

        return (uint)unusual >= 0x80 ? -1 : KeepIfNew(room);
    }

    /// <summary>Keeps a name that is already bytes, and that starts as the one before does.</summary>
    [MethodImpl(Hot.Inline)]
    public int AddName(int shared, ReadOnlySpan<byte> rest)
    {
        var room = RoomForName(shared + rest.Length);
        _names.AsSpan(_lastName + sizeof(ushort), shared).CopyTo(room);
        rest.CopyTo(room[shared..]);
        return KeepName(shared + rest.Length);
    }

    /// <summary>Room for more rows, every field of which the caller must set.</summary>
    [MethodImpl(Hot.Inline)]
    public Span<DemandRow> Append(int count)
    {
        if (_rows.Length - Count < count)
        {
            Grow(ref _rows, Count, Count + count, _expected);
        }

        Count += count;
        return _rows.AsSpan(Count - count, count);
    }

    /// <summary>Forgets the last rows.</summary>
    public void Drop(int count) => Count -= count;

    /// <summary>Sorts by strand and then by product. Afterwards rows of one product have the same <see cref="DemandRow.Product"/>.</summary>
    /// <returns>Where each strand ends.</returns>
    [MethodImpl(Hot.Loop)]
    public int[] Sort(ReadOnlySpan<int> strandOfSlice, int strands)
    {
        if (_spare.Length < _rows.Length)
        {
            _spare = LargeArray.Allocate<DemandRow>(_rows.Length);
        }

        Gather(_sorter.Sort(this), Rows, _spare);
        if (strands == 1)
        {
            (_rows, _spare) = (_spare, _rows);
            return [Count];
        }

        var next = new int[strands + 1];
        foreach (ref readonly var row in Rows)
        {
            next[strandOfSlice[row.Slice] + 1]++;
        }

        for (var strand = 1; strand < strands; strand++)
        {
            next[strand] += next[strand - 1];
        }

        foreach (ref readonly var row in _spare.AsSpan(0, Count))
        {
            _rows[next[strandOfSlice[row.Slice]]++] = row;
        }

        return next[..strands];
    }

    /// <summary>Asks for a name ahead of its use, so that many can be on their way from memory at once.</summary>
    [MethodImpl(Hot.Inline)]
    public void Prefetch(int product) => LargeArray.Prefetch(in _names[product]);

    public void Clear() => (Count, NameLength, _lastName) = (0, 0, 0);

    public void Dispose() => Idle.Push(new(this));

    [MethodImpl(Hot.Loop)]
    private static void Gather(ReadOnlySpan<ulong> runs, ReadOnlySpan<DemandRow> rows, Span<DemandRow> sorted)
    {
        const int Ahead = 16;
        for (int i = 0, next = 0, name = 0; i < runs.Length; i++)
        {
            var coming = NameSorter.FirstRowOf(runs[Math.Min(i + Ahead, runs.Length - 1)]);
            LargeArray.Prefetch(in rows[coming]);
            LargeArray.Prefetch(in rows[Math.Min(coming + 2, rows.Length - 1)]);
            var at = NameSorter.FirstRowOf(runs[i]);
            var written = rows[at].Product;
            name = NameSorter.StartsName(runs[i]) ? written : name;
            do
            {
                ref var row = ref sorted[next++];
                row = rows[at];
                row.Product = name;
            } while (++at < rows.Length && rows[at].Product == written);
        }
    }

    /// <summary>Grows quickly up to what is expected, since pages that are never touched cost nothing and copies do.</summary>
    private static void Grow<T>(ref T[] items, int used, int needed, long expected)
        where T : unmanaged
    {
        var roomy = expected + (expected / 4);
        var length = needed <= roomy ? Math.Min(Math.Max(64L * needed, 1 << 10), roomy) : needed * 3L / 2;
        var larger = LargeArray.Allocate<T>((int)Math.Min(length, Array.MaxLength));
        items.AsSpan(0, used).CopyTo(larger);
        items = larger;
    }

    [MethodImpl(Hot.Inline)]
    private Span<byte> RoomForName(int most)
    {
        if (_names.Length - NameLength < sizeof(ushort) + most + Slack)
        {
            Grow(ref _names, NameLength, NameLength + sizeof(ushort) + most + Slack, 12L * _expected);
        }

        return _names.AsSpan(NameLength + sizeof(ushort));
    }

    /// <summary>Names that differ mostly do so at the end, which spares the call to compare them.</summary>
    [MethodImpl(Hot.Inline)]
    private int KeepIfNew(ReadOnlySpan<byte> written) =>
        NameLength > 0 && (written.IsEmpty || written[^1] == _names[NameLength - 1]) && written.SequenceEqual(NameAt(_lastName))
            ? _lastName
            : KeepName(written.Length);

    [MethodImpl(Hot.Inline)]
    private int KeepName(int length)
    {
        MemoryMarshal.Write(_names.AsSpan(NameLength), (ushort)length);
        (_lastName, NameLength) = (NameLength, NameLength + sizeof(ushort) + length);
        return _lastName;
    }
}
