using System.Buffers.Binary;
using System.Runtime.InteropServices;
using GotEval.Input.Fields;
using GotEval.Input.Streams;
using Encoding = Parquet.Meta.Encoding;
using Stored = Parquet.Meta.Type;

namespace GotEval.Input.Formats.Columnar;

/// <summary>Turns a page in one of Parquet's three delta encodings, which its second version prefers, into a plain one.</summary>
internal static class DeltaPages
{
    public static bool Decodes(Encoding encoding, Stored? type) =>
        (encoding, type)
            is
                (Encoding.DELTA_BINARY_PACKED, Stored.INT32 or Stored.INT64)
                or
                (Encoding.DELTA_LENGTH_BYTE_ARRAY or Encoding.DELTA_BYTE_ARRAY, Stored.BYTE_ARRAY);

    public static ReadOnlySpan<byte> ToPlain(ReadOnlySpan<byte> page, int count, Encoding encoding, Stored? type)
    {
        if (count == 0)
        {
            return [];
        }

        if (type == Stored.BYTE_ARRAY)
        {
            return Texts(encoding == Encoding.DELTA_BYTE_ARRAY ? Integers(ref page, count) : null, Integers(ref page, count), page);
        }

        var integers = Integers(ref page, count);
        return type == Stored.INT64
            ? MemoryMarshal.AsBytes(integers.AsSpan())
            : MemoryMarshal.AsBytes(Array.ConvertAll(integers, integer => (int)integer).AsSpan());
    }

    /// <summary>Each text may start with some bytes of the one before, and has its own after those.</summary>
    private static ReadOnlySpan<byte> Texts(long[]? shared, long[] own, ReadOnlySpan<byte> bytes)
    {
        var size = own.Sum(length => (long)(uint)length + sizeof(int)) + (shared?.Sum(length => (long)(uint)length) ?? 0);
        if (size > InputLimits.BytesAtOnce || InputLimits.ExpandsTooFar(bytes.Length + own.Length, size))
        {
            throw new InvalidDataException("a page's texts are too long");
        }

        var plain = new byte[size];
        Span<byte> room = plain,
            before = [];
        for (var i = 0; i < own.Length; i++)
        {
            var (kept, added) = ((int)(shared?[i] ?? 0), (int)own[i]);
            var text = room.Slice(sizeof(int), kept + added);
            BinaryPrimitives.WriteInt32LittleEndian(room, text.Length);
            before[..kept].CopyTo(text);
            bytes[..added].CopyTo(text[kept..]);
            bytes = bytes[added..];
            room = room[(sizeof(int) + text.Length)..];
            before = text;
        }

        return plain;
    }

    /// <summary>A first value, then blocks of steps. A block has its least step, and in each of its parts the rest in few bits.</summary>
    private static long[] Integers(scoped ref ReadOnlySpan<byte> page, int count)
    {
        var (block, parts, total) = (Count(ref page), Count(ref page), Count(ref page));
        if (total != (ulong)count || parts is 0 or > 1 << 16 || block is 0 or > 1 << 20 || block % (8 * parts) != 0)
        {
            throw new InvalidDataException("a page does not have the values that it says");
        }

        var (values, perPart) = (new long[count], (int)(block / parts));
        values[0] = PageHead.Signed(Count(ref page));
        for (var next = 1; next < count; )
        {
            var least = PageHead.Signed(Count(ref page));
            var widths = page[..(int)parts];
            page = page[widths.Length..];

            // The last block gives widths for parts that it lacks, and pads the last that it has.
            for (var part = 0; part < widths.Length && next < count; part++)
            {
                var bits = widths[part] <= 64 ? widths[part] : throw new InvalidDataException("a page's steps are too wide");
                for (var i = 0; i < perPart && next < count; i++, next++)
                {
                    values[next] = values[next - 1] + least + BitsAt(page, i * bits, bits);
                }

                page = page[Math.Min(perPart / 8 * bits, page.Length)..];
            }
        }

        return values;
    }

    private static long BitsAt(ReadOnlySpan<byte> bytes, int start, int bits)
    {
        var window = UInt128.Zero;
        for (var i = (start + bits + 7) / 8; i > start / 8; )
        {
            window = (window << 8) | bytes[--i];
        }

        return (long)((window >> (start % 8)) & ((UInt128.One << bits) - 1));
    }

    private static ulong Count(scoped ref ReadOnlySpan<byte> page) =>
        PageHead.TryReadCount(ref page, out var count) ? count : throw new InvalidDataException("a page is cut short");
}
