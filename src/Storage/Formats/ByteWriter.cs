using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace GotEval.Storage.Formats;

/// <summary>Appends little-endian numbers, counts and strings to a buffer that grows.</summary>
internal sealed class ByteWriter(int capacity = 256)
{
    private const int LongestCount = 10;

    private byte[] _bytes = GC.AllocateUninitializedArray<byte>(capacity);

    public int Length { get; set; }

    public Memory<byte> Written => _bytes.AsMemory(0, Length);

    /// <summary>Writes seven bits to a byte, the lowest first, and returns how many bytes that took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int PutCount(Span<byte> to, ulong count)
    {
        var length = 0;
        for (; count >= 0x80; count >>= 7)
        {
            to[length++] = (byte)(count | 0x80);
        }

        to[length] = (byte)count;
        return length + 1;
    }

    /// <summary>Makes a small number of either sign a small count.</summary>
    public static ulong Fold(long number) => (ulong)((number << 1) ^ (number >> 63));

    /// <summary>At least so many bytes after those written. Add to <see cref="Length"/> what is used of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> Room(int size)
    {
        if (_bytes.Length - Length < size)
        {
            Array.Resize(ref _bytes, (int)Math.Min(Array.MaxLength, 2 * ((long)Length + size)));
        }

        return _bytes.AsSpan(Length);
    }

    public void Count(long count) => Length += PutCount(Room(LongestCount), (ulong)count);

    public void Value<T>(T value)
        where T : unmanaged => Values([value]);

    public void Values<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(values);
        bytes.CopyTo(Room(bytes.Length));
        Length += bytes.Length;
    }

    public void Text(string text)
    {
        var size = Encoding.UTF8.GetByteCount(text);
        Count(size);
        Length += Encoding.UTF8.GetBytes(text, Room(size));
    }
}
