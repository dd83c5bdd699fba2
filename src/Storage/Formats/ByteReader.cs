using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace GotEval.Storage.Formats;

/// <summary>Reads what a <see cref="ByteWriter"/> wrote.</summary>
internal ref struct ByteReader(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> _bytes = bytes;
    private int _position;

    public readonly bool IsAtEnd => _position == _bytes.Length;

    public readonly ReadOnlySpan<byte> Rest => _bytes[_position..];

    /// <summary>Undoes <see cref="ByteWriter.Fold"/>.</summary>
    public static long Unfold(ulong count) => (long)(count >> 1) ^ -(long)(count & 1);

    public int Count() => checked((int)LongCount());

    /// <summary>A count of things that follow. The bytes that are left must be able to hold them, so it is safe to allocate.</summary>
    public int Items(int mostInAByte = 1) =>
        Count() is var count && count <= (long)mostInAByte * (_bytes.Length - _position) ? count : throw new InvalidDataException();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong LongCount()
    {
        var count = 0UL;
        for (var shift = 0; ; shift += 7)
        {
            var next = _bytes[_position++];
            count |= (ulong)(next & 0x7f) << shift;
            if (next < 0x80)
            {
                return count;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Value<T>()
        where T : unmanaged => MemoryMarshal.Read<T>(Take(Unsafe.SizeOf<T>()));

    public void Fill<T>(scoped Span<T> values)
        where T : unmanaged => Take(values.Length * Unsafe.SizeOf<T>()).CopyTo(MemoryMarshal.AsBytes(values));

    public T[] Values<T>(int count)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(Take(checked(count * Unsafe.SizeOf<T>()))).ToArray();

    public string Text() => Encoding.UTF8.GetString(Take(Count()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Take(int length)
    {
        var taken = _bytes.Slice(_position, length);
        _position += length;
        return taken;
    }
}
