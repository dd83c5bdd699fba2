using System.Buffers;
using System.IO.Compression;
using System.IO.Hashing;
using GotEval.Input.Fields;
using Parquet.Meta;
using Snappier;
using ZstdSharp;

namespace GotEval.Input.Streams;

/// <summary>Reads the pages of one column of a row group, and expands them. Its buffers serve one row group after another.</summary>
internal sealed class PageReader(Stream file) : IDisposable
{
    private const int UsualHeader = 256;

    private byte[] _stored = [];
    private byte[] _expanded = [];
    private Decompressor? _zstd;
    private CompressionCodec _codec;
    private long _position;

    public static bool CanExpand(CompressionCodec codec) =>
        codec is CompressionCodec.UNCOMPRESSED or CompressionCodec.SNAPPY or CompressionCodec.ZSTD or CompressionCodec.GZIP;

    /// <summary>Goes to a column's first page. Some writers give zero for a dictionary that is not there.</summary>
    public void Start(ColumnMetaData chunk) =>
        (_codec, _position) = (
            chunk.Codec,
            chunk.DictionaryPageOffset is > 0 and var first && (first < chunk.DataPageOffset || chunk.DataPageOffset == 0)
                ? first
                : chunk.DataPageOffset
        );

    /// <summary>The next page, whose content is good until the next call.</summary>
    public PageHead Next(out ReadOnlySpan<byte> content)
    {
        var header = NextStored(out var stored);
        var levels = header.RepetitionBytes + header.DefinitionBytes;
        if (_codec == CompressionCodec.UNCOMPRESSED || !header.IsCompressed || stored.Length == levels)
        {
            content = stored;
            return header;
        }

        var expanded = Room(ref _expanded, header.Size);
        stored[..levels].CopyTo(expanded);
        var length =
            _codec == CompressionCodec.SNAPPY
                ? Snappy.GetUncompressedLength(stored[levels..]) == header.Size - levels
                    ? Snappy.Decompress(stored[levels..], expanded[levels..])
                    : -1
                : _codec == CompressionCodec.GZIP
                    ? Gunzip(levels, stored.Length - levels, expanded[levels..])
                    : (_zstd ??= new Decompressor()).Unwrap(stored[levels..], expanded[levels..]);
        content = length == header.Size - levels ? expanded : throw new InvalidDataException("a page is not as long as it says");
        return header;
    }

    /// <summary>Goes over the pages of a column for the library, which checks neither their sizes nor their checksums.</summary>
    /// <param name="chunk">The column of one row group.</param>
    /// <param name="check">Is shown each page that can be expanded here.</param>
    public void Verify(ColumnMetaData chunk, Action<PageHead, ReadOnlySpan<byte>>? check = null)
    {
        Start(chunk);
        for (var values = chunk.NumValues; values > 0; )
        {
            var page = CanExpand(_codec) ? Next(out var content) : NextStored(out content);
            values -= page.Type is PageType.DATA_PAGE or PageType.DATA_PAGE_V2 ? page.Count : 0;
            if (values < 0 || (page.Type == PageType.DICTIONARY_PAGE && page.Count > 8L * page.Size))
            {
                throw new InvalidDataException("a page does not fit its row group");
            }

            if (CanExpand(_codec))
            {
                check?.Invoke(page, content);
            }
        }
    }

    public void Dispose()
    {
        Room(ref _stored, -1);
        Room(ref _expanded, -1);
        _zstd?.Dispose();
    }

    /// <summary>So many bytes of a pooled buffer. A negative length gives the buffer back.</summary>
    private static Span<byte> Room(ref byte[] buffer, int length)
    {
        if ((uint)length > (uint)buffer.Length)
        {
            ArrayPool<byte>.Shared.Return(buffer);
            buffer = length < 0 ? [] : ArrayPool<byte>.Shared.Rent(length);
        }

        return buffer.AsSpan(0, Math.Max(length, 0));
    }

    private PageHead NextStored(out ReadOnlySpan<byte> stored)
    {
        var header = ReadHeader();
        var levels = header.RepetitionBytes + header.DefinitionBytes;
        if (
            (header.StoredSize | header.Size | header.Count | header.RepetitionBytes | header.DefinitionBytes | levels) < 0
            || header.StoredSize > file.Length - _position
            || header.Size > InputLimits.BytesAtOnce
            || InputLimits.ExpandsTooFar(header.StoredSize, header.Size)
        )
        {
            throw new InvalidDataException("a page's size is not valid");
        }

        stored = Fetch(header.StoredSize);
        _position += header.StoredSize;
        return header.Checksum == 0 || header.Checksum == Crc32.HashToUInt32(stored)
            ? header
            : throw new InvalidDataException("a page fails its checksum");
    }

    private int Gunzip(int start, int count, Span<byte> expanded)
    {
        using var gzip = new GZipStream(new MemoryStream(_stored, start, count), CompressionMode.Decompress);
        return gzip.ReadAtLeast(expanded, expanded.Length, throwOnEndOfStream: false);
    }

    /// <summary>A header does not say how long it is, and statistics can make it long.</summary>
    private PageHead ReadHeader()
    {
        for (var length = UsualHeader; ; length *= 16)
        {
            var count = (int)Math.Min(length, file.Length - _position);
            ReadOnlySpan<byte> bytes = Fetch(count);
            if (PageHead.Read(ref bytes) is { } header)
            {
                _position += count - bytes.Length;
                return header;
            }

            if (count < length || length > InputLimits.LineLength)
            {
                throw new InvalidDataException("a page's header does not end");
            }
        }
    }

    private Span<byte> Fetch(int count)
    {
        var bytes = Room(ref _stored, count);
        file.Position = _position;
        file.ReadExactly(bytes);
        return bytes;
    }
}
