using Parquet.Meta;
using Encoding = Parquet.Meta.Encoding;

namespace GotEval.Input.Streams;

/// <summary>What is needed of the header before each page of a Parquet column, which is in Thrift's compact protocol.</summary>
internal sealed class PageHead
{
    private const int DeepestNesting = 8;

    public PageType Type { get; private set; }

    public int Size { get; private set; }

    public int StoredSize { get; private set; }

    /// <summary>The CRC-32 of its stored bytes, or zero if it has none.</summary>
    public uint Checksum { get; private set; }

    /// <summary>Its values, with the nulls.</summary>
    public int Count { get; private set; }

    public Encoding Encoding { get; private set; }

    public Encoding LevelEncoding { get; private set; } = Encoding.RLE;

    /// <summary>In a page of the second version, the bytes of repetition levels, which come first and are not compressed.</summary>
    public int RepetitionBytes { get; private set; }

    /// <summary>The same for the definition levels, which follow.</summary>
    public int DefinitionBytes { get; private set; }

    public bool IsCompressed { get; private set; } = true;

    /// <summary>Takes a header from the start of some bytes. Null if they end within it.</summary>
    public static PageHead? Read(ref ReadOnlySpan<byte> bytes)
    {
        var header = new PageHead();
        return header.ReadStruct(ref bytes, parent: 0, depth: 0) ? header : null;
    }

    /// <summary>Seven bits to a byte, the lowest first.</summary>
    public static bool TryReadCount(scoped ref ReadOnlySpan<byte> bytes, out ulong count)
    {
        count = 0;
        for (var i = 0; i < Math.Min(bytes.Length, 10); i++)
        {
            count |= (ulong)(bytes[i] & 0x7f) << (7 * i);
            if (bytes[i] < 0x80)
            {
                bytes = bytes[(i + 1)..];
                return true;
            }
        }

        return false;
    }

    public static long Signed(ulong count) => (long)(count >> 1) ^ -(long)(count & 1);

    private static bool TrySkip(ref ReadOnlySpan<byte> bytes, ulong count)
    {
        var isThere = count <= (ulong)bytes.Length;
        bytes = isThere ? bytes[(int)count..] : [];
        return isThere;
    }

    private bool ReadStruct(ref ReadOnlySpan<byte> bytes, long parent, int depth)
    {
        for (var field = 0L; bytes is [var head, ..]; )
        {
            bytes = bytes[1..];
            var (step, number) = (head >> 4, 0UL);
            if (head == 0 || (step == 0 && !TryReadCount(ref bytes, out number)))
            {
                return head == 0;
            }

            field = step == 0 ? Signed(number) : field + step;
            var type = (ThriftType)(head & 15);
            var isWhole = type switch
            {
                ThriftType.True or ThriftType.False => true,
                ThriftType.Byte => TrySkip(ref bytes, 1),
                ThriftType.Int16 or ThriftType.Int32 or ThriftType.Int64 => TryReadCount(ref bytes, out number),
                ThriftType.Double => TrySkip(ref bytes, sizeof(double)),
                ThriftType.Binary => TryReadCount(ref bytes, out number) && TrySkip(ref bytes, number),
                ThriftType.Struct when depth < DeepestNesting => ReadStruct(ref bytes, depth == 0 ? field : -1, depth + 1),
                _ => throw new InvalidDataException("a page's header is not valid"),
            };
            if (!isWhole)
            {
                return false;
            }

            if (type is ThriftType.Int32 or ThriftType.False)
            {
                Set(parent, field, checked((int)Signed(number)));
            }
        }

        return false;
    }

    /// <summary>The numbers are those of parquet.thrift: 5, 7 and 8 are the parts for data, dictionaries and data of version 2.</summary>
    private void Set(long parent, long field, int value)
    {
        switch (parent, field)
        {
            case (0, 1):
                Type = (PageType)value;
                break;
            case (0, 2):
                Size = value;
                break;
            case (0, 3):
                StoredSize = value;
                break;
            case (0, 4):
                Checksum = (uint)value;
                break;
            case (5 or 7 or 8, 1):
                Count = value;
                break;
            case (5 or 7, 2) or (8, 4):
                Encoding = (Encoding)value;
                break;
            case (5, 3):
                LevelEncoding = (Encoding)value;
                break;
            case (8, 5):
                DefinitionBytes = value;
                break;
            case (8, 6):
                RepetitionBytes = value;
                break;
            case (8, 7):
                IsCompressed = false;
                break;
        }
    }
}
