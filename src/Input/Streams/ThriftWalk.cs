namespace GotEval.Input.Streams;

/// <summary>Goes over a value in Thrift's compact protocol, to see that every length in it is backed by bytes.</summary>
/// <remarks>Parquet.Net makes room for a text or a list before it reads it, so one damaged length could ask for gigabytes.</remarks>
internal static class ThriftWalk
{
    private const int DeepestNesting = 32;
    private const int LongList = 15;

    public static void RequireWholeStruct(byte[] bytes, int length)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes, 0, length));
        Skip(reader, ThriftType.Struct, depth: 0);
    }

    private static void Skip(BinaryReader reader, ThriftType type, int depth)
    {
        switch (type)
        {
            case ThriftType.True or ThriftType.False or ThriftType.Byte:
                reader.ReadByte();
                break;
            case ThriftType.Int16 or ThriftType.Int32 or ThriftType.Int64:
                reader.Read7BitEncodedInt64();
                break;
            case ThriftType.Double:
                reader.ReadDouble();
                break;
            case ThriftType.Binary:
                reader.BaseStream.Seek(ReadLength(reader), SeekOrigin.Current);
                break;
            case ThriftType.List or ThriftType.Set when depth < DeepestNesting:
                SkipList(reader, depth + 1);
                break;
            case ThriftType.Struct when depth < DeepestNesting:
                SkipFields(reader, depth + 1);
                break;
            default:
                throw new InvalidDataException("its footer is not valid");
        }
    }

    private static void SkipList(BinaryReader reader, int depth)
    {
        var head = reader.ReadByte();
        for (var left = head >> 4 == LongList ? ReadLength(reader) : head >> 4; left > 0; left--)
        {
            Skip(reader, (ThriftType)(head & 15), depth);
        }
    }

    private static void SkipFields(BinaryReader reader, int depth)
    {
        while (reader.ReadByte() is var head and not 0)
        {
            if (head >> 4 == 0)
            {
                reader.Read7BitEncodedInt64();
            }

            // A field that is true or false has its value in its type.
            if ((ThriftType)(head & 15) is var type and not (ThriftType.True or ThriftType.False))
            {
                Skip(reader, type, depth);
            }
        }
    }

    private static long ReadLength(BinaryReader reader) =>
        reader.Read7BitEncodedInt64() is >= 0 and var length && length <= reader.BaseStream.Length - reader.BaseStream.Position
            ? length
            : throw new InvalidDataException("its footer is cut short");
}
