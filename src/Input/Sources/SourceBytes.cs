using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Sources;

/// <summary>The content of an open source, expanded if it is gzip, and the hash of its bytes as stored.</summary>
internal sealed class SourceBytes : IDisposable
{
    private readonly Stream _stored;
    private readonly HashingStream _hashed;
    private readonly FileReading _file;
    private readonly bool _isShared;
    private readonly CancellationToken _cancellation;
    private ForwardStream? _content;
    private FileStream? _copy;

    /// <param name="source">The source.</param>
    /// <param name="file">Its reading.</param>
    /// <param name="isShared">Whether silos read it too. It can then seek, and is hashed by one of them.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public SourceBytes(InputSource source, FileReading file, bool isShared, CancellationToken cancellation)
    {
        try
        {
            _stored = isShared ? source.OpenRanges() : source.Open();
        }
        catch (Exception e) when (source.FullPath is not null && e is IOException or UnauthorizedAccessException)
        {
            throw file.Error(
                e is FileNotFoundException or DirectoryNotFoundException
                    ? "there is no such file. Check the path."
                    : $"cannot be opened ({Wording.Escape(e.Message, 200)}). Check that it is a file that you may read.",
                e
            );
        }

        (_file, _isShared, _cancellation) = (file, isShared, cancellation);
        _hashed = new HashingStream(_stored, cancellation);
    }

    /// <summary>The content, for formats that are read from start to end.</summary>
    public ForwardStream Content => _content ??= Expand();

    /// <summary>False for a pipe, which a path may also name.</summary>
    public bool CanSeek => _stored.CanSeek;

    /// <summary>The hash, once the table has been read to its end. Null for a shared source.</summary>
    public string? Sha256 => _isShared ? null : _hashed.Sha256;

    /// <summary>Whether any range of the content can be read by itself.</summary>
    public bool HasRanges => _isShared && Content == _hashed;

    public LineRange Lines(TablePiece piece, long leastLines) => new(_stored, piece.Start, piece.Length, leastLines, _cancellation);

    /// <summary>The content, for formats that jump about in it. Use it instead of reading <see cref="Content"/>.</summary>
    public Stream Seekable()
    {
        if (HasRanges)
        {
            _stored.Position = 0;
            return _stored;
        }

        // A remote stream is copied even if it can seek: it is then fetched once, and a decoder cannot take its faults for damage.
        if (Content != _hashed || _stored is not (FileStream or MemoryStream) || !_stored.CanSeek || _stored.Position != _hashed.BytesRead)
        {
            return _copy = TemporaryFile.Create(Content.CopyTo);
        }

        _hashed.CopyTo(Stream.Null);
        _stored.Position = 0;
        return _stored;
    }

    public void Dispose()
    {
        _copy?.Dispose();
        _content?.Dispose();
        _hashed.Dispose();
        _stored.Dispose();
    }

    private ForwardStream Expand()
    {
        if (_hashed.Head is not [0x1f, 0x8b, ..])
        {
            return _hashed;
        }

        _file.Describe("format", "gzip");
        return new ExpandingStream(_hashed, _file);
    }
}
