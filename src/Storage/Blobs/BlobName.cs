using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace GotEval.Storage.Blobs;

/// <summary>Rules that make a blob's name mean the same in a folder and in Azure.</summary>
internal static class BlobName
{
    private const int MaxLength = 1024;
    private const int MaxSegments = 254;
    private const int MaxSegmentBytes = 255;
    private const int MaxEscapedLength = 160;

    /// <summary>Whether the name stays inside the store and is valid in both kinds of store.</summary>
    public static bool IsValid(string name) =>
        name.Length is > 0 and <= MaxLength
        && name[0] != '.'
        && name.AsSpan().Count('/') < MaxSegments
        && !name.Any(c => c is '\\' or ':' || char.IsControl(c))
        && name.Split('/')
            .All(segment => segment.Length > 0 && segment[^1] != '.' && Encoding.UTF8.GetByteCount(segment) <= MaxSegmentBytes);

    public static string Checked(string name) =>
        IsValid(name) ? name : throw new ArgumentException("The text is not a valid blob name. Escape users' ids first.", nameof(name));

    /// <summary>One path segment for any text. Capitals are escaped too, since some file systems ignore case.</summary>
    public static string Escape(string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        var escaped = string.Concat(
            bytes.Select(b =>
                b is (>= (byte)'a' and <= (byte)'z') or (>= (byte)'0' and <= (byte)'9') or (byte)'-'
                    ? ((char)b).ToString()
                    : string.Create(CultureInfo.InvariantCulture, $"_{b:x2}")
            )
        );
        return escaped.Length is > 0 and <= MaxEscapedLength ? escaped : "~" + HashOf(bytes);
    }

    /// <summary>The text that was escaped, unless it was so long that a hash stands for it.</summary>
    public static string Unescape(string segment) => Uri.UnescapeDataString(segment.Replace('_', '%'));

    /// <summary>The first 128 bits of the SHA-256, in hex.</summary>
    public static string HashOf(ReadOnlySpan<byte> content) => Convert.ToHexStringLower(SHA256.HashData(content).AsSpan(0, 16));
}
