using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Parquet;
using Parquet.Meta;

namespace GotEval.Input.Streams;

/// <summary>Opens a Parquet file so that damage cannot make the library read for ever, or exhaust the memory.</summary>
internal static class ParquetFile
{
    private const string ThriftReader = "Parquet.Meta.Proto.ThriftCompactProtocolReader, Parquet";

    /// <summary>A file ends with its footer's length, and four bytes of magic.</summary>
    private const int TailSize = 8;

    public static ParquetReader Open(Stream stream, CancellationToken cancellation)
    {
        var length = BinaryPrimitives.ReadInt32LittleEndian(Last(stream, TailSize));
        var footer = Last(stream, (long)length + TailSize);
        ThriftWalk.RequireWholeStruct(footer, length);

        // The library parses a copy of the footer, which no guard of ours would see. So its parser first tries a guarded one.
        ReadFooter(null, NewThriftReader(new EndingStream(new MemoryStream(footer, 0, length))));
        stream.Position = 0;
        return ParquetReader.CreateAsync(new EndingStream(stream), new(), leaveStreamOpen: true, cancellation).GetAwaiter().GetResult();
    }

    private static byte[] Last(Stream stream, long count)
    {
        var bytes = count >= TailSize && count < stream.Length ? new byte[count] : throw new InvalidDataException("it has no footer");
        stream.Position = stream.Length - count;
        stream.ReadExactly(bytes);
        return bytes;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType(ThriftReader)]
    private static extern object NewThriftReader(Stream stream);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "Read")]
    private static extern FileMetaData ReadFooter(FileMetaData? type, [UnsafeAccessorType(ThriftReader)] object reader);
}
