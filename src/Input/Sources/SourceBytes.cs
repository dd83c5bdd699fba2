using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Sources;

/// <summary>The content of an open source, expanded if it is gzip, and the hash of its bytes as stored.</summary>
internal sealed class SourceBytes : IDisposable
{
    private readonly Stream _stored;
    private readonly HashingStream _hashed;
    private readonly FileReading _file;
    private ForwardStream? _content;
    private FileStream? _copy;

    public SourceBytes(InputSource source, FileReading file, CancellationToken cancellation)
    {
        try
        {
            _stored = source.Open();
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

        _file = file;
        _hashed = new HashingStream(_stored, cancellation);
    }

    /// <summary>The content, for formats that are read from start to end.</summary>
    public ForwardStream Content => _content ??= Expand();

    /// <summary>False for a pipe, which a path may also name.</summary>
    public bool CanSeek => _stored.CanSeek;

    /// <summary>The hash, once the table has been read to its end.</summary>
    public string Sha256 => _hashed.Sha256;

    /// <summary>The content, for formats that jump about in it. Use it instead of reading <see cref="Content"/>.</summary>
    public Stream Seekable()
    {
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
