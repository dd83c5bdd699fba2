namespace GotEval.Input.Sources;

/// <summary>The whole lines that begin in a range of a seekable stream's bytes.</summary>
internal sealed class LineRange : ForwardStream
{
    private const int Probe = 4096;

    private readonly Stream _file;
    private readonly long _step;
    private readonly CancellationToken _cancellation;
    private long _linesOwed;
    private bool _isInLine;

    /// <param name="file">The stream.</param>
    /// <param name="start">The range's first byte.</param>
    /// <param name="length">Its bytes.</param>
    /// <param name="leastLines">It is extended until it has this many lines.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public LineRange(Stream file, long start, long length, long leastLines, CancellationToken cancellation)
    {
        (_file, _step, End, _linesOwed, _cancellation) = (file, length, start + length, leastLines, cancellation);

        // The line that holds the byte before belongs to an earlier range.
        (file.Position, _isInLine) = (Math.Max(start - 1, 0), start > 0);
        Span<byte> skipped = stackalloc byte[Probe];
        while (_isInLine && file.Position < End && ReadRestOfLine(skipped) > 0) { }
        _isInLine = false;
    }

    public long End { get; private set; }

    /// <summary>Takes in the next range of the same length, if there is one.</summary>
    public bool Extend()
    {
        var hasMore = End < _file.Length;
        End += hasMore ? _step : 0;
        return hasMore;
    }

    protected override int ReadMore(Span<byte> buffer)
    {
        _cancellation.ThrowIfCancellationRequested();
        while (_linesOwed > 0 && _file.Position >= End && Extend()) { }

        var left = End - _file.Position;
        var count =
            left > 0 ? _file.Read(buffer[..(int)Math.Min(buffer.Length, left)])
            : _isInLine ? ReadRestOfLine(buffer[..Math.Min(buffer.Length, Probe)])
            : 0;
        _isInLine = count > 0 && buffer[count - 1] != '\n';
        _linesOwed -= _linesOwed > 0 ? buffer[..count].Count((byte)'\n') : 0;
        return count;
    }

    private int ReadRestOfLine(Span<byte> buffer)
    {
        var count = _file.Read(buffer);
        if (buffer[..count].IndexOf((byte)'\n') is var end and >= 0)
        {
            (_file.Position, _isInLine, count) = (_file.Position - (count - end - 1), false, end + 1);
        }

        return count;
    }
}
