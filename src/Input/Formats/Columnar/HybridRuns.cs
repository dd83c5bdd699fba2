using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using GotEval.Input.Fields;
using GotEval.Input.Streams;

namespace GotEval.Input.Formats.Columnar;

/// <summary>Parquet's mix of repeated and bit-packed numbers, in which it stores nulls and places in a dictionary.</summary>
internal static class HybridRuns
{
    [MethodImpl(Hot.Loop)]
    public static void Read(ReadOnlySpan<byte> bytes, int bits, Span<int> numbers)
    {
        if (bits == 0)
        {
            numbers.Clear();
            return;
        }

        while (!numbers.IsEmpty)
        {
            if (bits > 32 || !PageHead.TryReadCount(ref bytes, out var head))
            {
                throw new InvalidDataException("a page has fewer values than it says");
            }

            var (isPacked, length) = ((head & 1) == 1, (long)Math.Min(head >> 1, int.MaxValue));
            var run = numbers[..(int)Math.Min(isPacked ? 8 * length : length, numbers.Length)];
            if (isPacked)
            {
                Unpack(bytes, bits, run);
            }
            else
            {
                run.Fill((int)Low(bytes[..((bits + 7) / 8)]));
            }

            // The last run may be cut short of its padding.
            bytes = bytes[(int)Math.Min(isPacked ? length * bits : (bits + 7) / 8, bytes.Length)..];
            numbers = numbers[run.Length..];
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void Unpack(ReadOnlySpan<byte> bytes, int bits, Span<int> numbers)
    {
        if ((long)numbers.Length * bits > 8L * bytes.Length)
        {
            throw new InvalidDataException("a page has fewer values than it says");
        }

        var (mask, bit) = ((1UL << bits) - 1, 0L);
        foreach (ref var number in numbers)
        {
            var ahead = bytes[(int)(bit >> 3)..];
            number = (int)(((ahead.Length >= 8 ? BinaryPrimitives.ReadUInt64LittleEndian(ahead) : Low(ahead)) >> (int)(bit & 7)) & mask);
            bit += bits;
        }
    }

    /// <summary>The number in fewer than eight bytes.</summary>
    private static ulong Low(ReadOnlySpan<byte> bytes)
    {
        var number = 0UL;
        for (var i = 0; i < bytes.Length; i++)
        {
            number |= (ulong)bytes[i] << (8 * i);
        }

        return number;
    }
}
