using GotEval.Contracts;
using GotEval.Input;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Intake;

/// <summary>A blob as a stream that can seek, for readers that want a head, a range or a footer. It fetches more as they read on.</summary>
internal sealed class BlobRangeStream(IBlobStore blobs, string name, long length, CancellationToken cancellation) : Stream
{
    private const int FirstFetch = 128 << 10;
    private const int LargestFetch = 4 << 20;

    private ReadOnlyMemory<byte> _fetched;
    private long _start;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => length;

    public override long Position { get; set; }

    public static InputChangedException Changed(string name) =>
        new($"'{name}' changed while it was being read. Score it again once it is whole.");

    public override int Read(Span<byte> buffer)
    {
        if (Position >= length || buffer.IsEmpty)
        {
            return 0;
        }

        if (Position < _start || Position >= _start + _fetched.Length)
        {
            var wanted = Math.Max(buffer.Length, Position == _start + _fetched.Length ? 4 * _fetched.Length : 0);
            (_fetched, _start) = (Fetch((int)Math.Min(Math.Clamp(wanted, FirstFetch, LargestFetch), length - Position)), Position);
        }

        var ahead = _fetched.Span[(int)(Position - _start)..];
        var count = Math.Min(ahead.Length, buffer.Length);
        ahead[..count].CopyTo(buffer);
        Position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position =
            offset
            + (
                origin == SeekOrigin.Begin ? 0
                : origin == SeekOrigin.Current ? Position
                : length
            );

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    /// <summary>Readers are synchronous, and have threads that may wait.</summary>
    private ReadOnlyMemory<byte> Fetch(int count)
    {
        try
        {
            return blobs.ReadRangeAsync(name, Position, count, cancellation).GetAwaiter().GetResult() is { } bytes && bytes.Length == count
                ? bytes
                : throw Changed(name);
        }
        catch (Exception e) when (e is not (StoreException or BadInputException or OperationCanceledException))
        {
            throw new SourceFaultException(e);
        }
    }
}
