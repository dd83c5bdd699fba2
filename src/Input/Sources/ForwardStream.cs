namespace GotEval.Input.Sources;

/// <summary>A stream that can only be read, once, but whose first bytes can be looked at beforehand.</summary>
internal abstract class ForwardStream : Stream
{
    private const int HeadLength = 4096;

    private byte[]? _head;
    private int _headRead;

    /// <summary>The first bytes, which reading will still return. Look at them before the first read.</summary>
    public ReadOnlySpan<byte> Head => _head ??= ReadHead();

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public sealed override int Read(Span<byte> buffer)
    {
        var rest = Head[_headRead..];
        if (rest.IsEmpty)
        {
            return ReadMore(buffer);
        }

        var count = Math.Min(rest.Length, buffer.Length);
        rest[..count].CopyTo(buffer);
        _headRead += count;
        return count;
    }

    public sealed override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected abstract int ReadMore(Span<byte> buffer);

    private byte[] ReadHead()
    {
        var head = new byte[HeadLength];
        var length = 0;
        while (length < head.Length && ReadMore(head.AsSpan(length)) is var count and > 0)
        {
            length += count;
        }

        return head[..length];
    }
}
