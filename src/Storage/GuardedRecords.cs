using System.Security.Cryptography;
using System.Text.Json.Serialization;
using GotEval.Storage.Blobs;
using GotEval.Storage.Formats;

namespace GotEval.Storage;

/// <summary>Records that many writers change under their ETags, each change exactly once.</summary>
/// <remarks>
/// A write whose reply was lost looks refused when the store repeats it, and by then others may have written on top of it. So a
/// record carries the stamps of its latest changes, among which a writer looks for its own before it tries again.
/// </remarks>
internal sealed class GuardedRecords<T>(IBlobStore blobs, JsonFormat<T> format)
    where T : class
{
    private const int StampsKept = 128;

    /// <summary>One request reads the same record several times, and a year's scorecard takes far longer to decode than to read.</summary>
    private static volatile Decoded? _last;

    public async Task<T?> FindAsync(string name, CancellationToken cancellationToken) =>
        await blobs.ReadAsync(name, cancellationToken).ConfigureAwait(false) is { } blob ? Decode(name, blob.Content) : null;

    /// <summary>Applies a change until no other writer comes between its read and its write.</summary>
    /// <param name="name">The blob.</param>
    /// <param name="change">Is given null for a record that does not exist. Returning its argument, or null, writes nothing.</param>
    /// <param name="cancellationToken">Stops the attempts.</param>
    /// <returns>The record as this change left it.</returns>
    /// <exception cref="IOException">The change was applied once or not at all. Another call is another change.</exception>
    public async Task<T?> UpdateAsync(string name, Func<T?, Task<T?>> change, CancellationToken cancellationToken)
    {
        var stamp = RandomNumberGenerator.GetHexString(12, lowercase: true);
        var (current, history, condition) = await ReadAsync(name, cancellationToken).ConfigureAwait(false);
        while (await change(current).ConfigureAwait(false) is { } changed && !ReferenceEquals(changed, current))
        {
            var next = new History(history.Revision + 1, [.. history.Stamps.TakeLast(StampsKept - 1), stamp]);
            if (await blobs.WriteAsync(name, format.Write(changed, next), condition, cancellationToken).ConfigureAwait(false))
            {
                return changed;
            }

            (current, history, condition) = await ReadAsync(name, cancellationToken).ConfigureAwait(false);
            if (history.Stamps.Contains(stamp))
            {
                return changed;
            }

            if (history.Revision - next.Revision >= StampsKept)
            {
                throw new IOException(
                    $"'{name}' in the store {blobs.Location} has changed so often that it cannot be told whether this change was made. "
                        + "Look at the result before you repeat the command."
                );
            }
        }

        return current;
    }

    private async Task<(T?, History, WriteCondition)> ReadAsync(string name, CancellationToken cancellationToken)
    {
        Blob? blob;
        try
        {
            blob = await blobs.ReadAsync(name, cancellationToken).ConfigureAwait(false);
        }
        catch (MissingContainerException)
        {
            // The write that follows makes it.
            blob = null;
        }

        return blob is null
            ? (null, new History(), WriteCondition.IfAbsent)
            : (Decode(name, blob.Content), format.ReadAs<History>(name, blob.Content), WriteCondition.IfMatch(blob.ETag));
    }

    private T Decode(string name, ReadOnlyMemory<byte> content) =>
        (
            _last is { } last && last.Content.Span.SequenceEqual(content.Span) ? last : _last = new(content, format.Read(name, content))
        ).Record;

    private sealed record Decoded(ReadOnlyMemory<byte> Content, T Record);

    /// <summary>Stored among the record's own fields, under names that no record is likely to want.</summary>
    private sealed record History([property: JsonPropertyName("_revision")] long Revision = 0, string[]? Stamps = null)
    {
        [JsonPropertyName("_stamps")]
        public string[] Stamps { get; init; } = Stamps ?? [];
    }
}
