using System.Globalization;
using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using GotEval.Contracts;

namespace GotEval.Storage.Formats;

/// <summary>The line that opens every stored blob: <c>GOTEVAL kind version length checksum</c>, padded to a fixed size.</summary>
/// <param name="Kind">What the payload is.</param>
/// <param name="Version">The newest version of that payload which this build reads, and the one it writes.</param>
internal sealed record Frame(string Kind, int Version)
{
    public const int HeaderSize = 64;
    private const string Magic = "GOTEVAL";

    /// <summary>A writer for the payload, with room before it for the header.</summary>
    public static ByteWriter Begin(int capacity) => new(HeaderSize + capacity) { Length = HeaderSize };

    /// <summary>Frames what has been written. Anything that is added afterwards trails the payload.</summary>
    public ByteWriter End(ByteWriter writer)
    {
        var blob = writer.Written.Span;
        var payload = blob[HeaderSize..];
        var line = string.Create(
            CultureInfo.InvariantCulture,
            $"{Magic} {Kind} {Version} {payload.Length} {XxHash3.HashToUInt64(payload):x16}"
        );
        Encoding.ASCII.GetBytes(line.PadRight(HeaderSize - 1) + "\n", blob);
        return writer;
    }

    /// <summary>How many bytes the header and payload take, from the header alone.</summary>
    public int LengthOf(string name, ReadOnlySpan<byte> start) => HeaderSize + ReadHeader(name, start).Length;

    /// <summary>The version that a blob was written in.</summary>
    public int VersionOf(string name, ReadOnlySpan<byte> start) => ReadHeader(name, start).Version;

    /// <summary>The payload, once its checksum is found right.</summary>
    public ReadOnlyMemory<byte> Open(string name, ReadOnlyMemory<byte> blob)
    {
        var (_, length, checksum) = ReadHeader(name, blob.Span);
        if (blob.Length - HeaderSize < length)
        {
            throw new DamagedBlobException(name, "is cut short");
        }

        var payload = blob.Slice(HeaderSize, length);
        return XxHash3.HashToUInt64(payload.Span) == checksum ? payload : throw new DamagedBlobException(name, "fails its checksum");
    }

    /// <summary>Decodes the payload. One with a right checksum may still be malformed, if whatever wrote it was at fault.</summary>
    public T Read<T>(string name, ReadOnlyMemory<byte> blob, Func<ByteReader, T> decode)
    {
        var payload = Open(name, blob);
        try
        {
            return decode(new ByteReader(payload.Span));
        }
        catch (Exception error) when (IsMalformed(error))
        {
            throw new DamagedBlobException(name, "cannot be decoded");
        }
    }

    /// <summary>Decoders leave their bounds to the runtime's own checks, so these are how malformed bytes show.</summary>
    public static bool IsMalformed(Exception error) =>
        error
            is ArgumentException
                or IndexOutOfRangeException
                or OverflowException
                or FormatException
                or InvalidDataException
                or JsonException
                or BadInputException;

    private (int Version, int Length, ulong Checksum) ReadHeader(string name, ReadOnlySpan<byte> blob)
    {
        var fields = blob.Length < HeaderSize ? [] : Encoding.ASCII.GetString(blob[..HeaderSize]).TrimEnd().Split(' ');
        if (fields is not [Magic, var kind, var versionText, .. var rest] || kind != Kind || !TryCount(versionText, out var version))
        {
            throw new DamagedBlobException(name, "has no valid header");
        }

        // Checked before the rest, so that a newer build's blob is never taken for damage and overwritten.
        if (version > Version)
        {
            throw new StoreException(
                $"The stored blob '{name}' has format version {version}, and this GotEval reads up to version {Version}. "
                    + "Upgrade GotEval to open it."
            );
        }

        return
            version > 0
            && rest is [var lengthText, var checksumText]
            && TryCount(lengthText, out var length)
            && length <= Array.MaxLength - HeaderSize
            && ulong.TryParse(checksumText, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var checksum)
            ? (version, length, checksum)
            : throw new DamagedBlobException(name, "has no valid header");
    }

    private static bool TryCount(string text, out int count) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out count);
}
