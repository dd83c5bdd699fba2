using System.IO.Compression;
using GotEval.Input.Fields;
using GotEval.Input.Tables;

namespace GotEval.Input.Sources;

/// <summary>Expands gzip, and refuses a file that is damaged, cut short, or expands beyond reason.</summary>
/// <remarks>
/// <see cref="GZipStream"/> takes a cut file for a shorter one, unless the whole process opts out of that. So a small member of
/// our own is fed in after the file's last. It comes out whole only if the file ended where a member ends.
/// </remarks>
internal sealed class ExpandingStream : ForwardStream
{
    private static readonly byte[] EndMark = "goteval: the end of the file"u8.ToArray();

    private readonly HashingStream _compressed;
    private readonly FileReading _file;
    private readonly GZipStream _gzip;
    private readonly byte[] _held = new byte[(1 << 16) + EndMark.Length];
    private int _start;
    private int _end;
    private long _expanded;

    public ExpandingStream(HashingStream compressed, FileReading file)
    {
        _compressed = compressed;
        _file = file;
        _gzip = new GZipStream(new MarkedEnd(compressed), CompressionMode.Decompress);
    }

    protected override int ReadMore(Span<byte> buffer)
    {
        // The last bytes are always held back, since they may be the mark.
        while (_end - _start <= EndMark.Length)
        {
            if (!Expand())
            {
                return _held.AsSpan(_start.._end).SequenceEqual(EndMark) ? 0 : throw Damaged(null);
            }
        }

        var count = Math.Min(buffer.Length, _end - _start - EndMark.Length);
        _held.AsSpan(_start, count).CopyTo(buffer);
        _start += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _gzip.Dispose();
        base.Dispose(disposing);
    }

    private bool Expand()
    {
        _held.AsSpan(_start.._end).CopyTo(_held);
        (_start, _end) = (0, _end - _start);
        int count;
        try
        {
            count = _gzip.Read(_held.AsSpan(_end));
        }
        catch (InvalidDataException e)
        {
            throw Damaged(e);
        }

        _end += count;
        _expanded += count;
        return InputLimits.ExpandsTooFar(_compressed.BytesRead, _expanded)
            ? throw _file.Error(
                $"expands to over {InputLimits.ExpansionRatio} times its size, which is the limit. "
                    + "If it really is a table, unpack it first."
            )
            : count > 0;
    }

    private InputException Damaged(Exception? cause) =>
        _file.Error("this gzip file is damaged or cut short. Copy or export it again.", cause);

    private sealed class MarkedEnd(Stream file) : ForwardStream
    {
        private ReadOnlyMemory<byte> _mark = Compress(EndMark);

        protected override int ReadMore(Span<byte> buffer)
        {
            if (file.Read(buffer) is var read and > 0)
            {
                return read;
            }

            var count = Math.Min(buffer.Length, _mark.Length);
            _mark.Span[..count].CopyTo(buffer);
            _mark = _mark[count..];
            return count;
        }

        private static byte[] Compress(byte[] bytes)
        {
            var member = new MemoryStream();
            using (var gzip = new GZipStream(member, CompressionLevel.Fastest))
            {
                gzip.Write(bytes);
            }

            return member.ToArray();
        }
    }
}
