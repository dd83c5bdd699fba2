namespace GotEval.Storage.Blobs;

/// <summary>Named byte strings with atomic, optionally conditional writes. Names are paths with '/'; see <see cref="BlobName"/>.</summary>
/// <remarks>A fault that retrying cannot cure is a <see cref="Contracts.StoreException"/>. Callers may retry any other.</remarks>
internal interface IBlobStore
{
    /// <summary>Where the store is, for messages. It holds no secret.</summary>
    string Location { get; }

    /// <summary>Where a store on this machine's file system keeps files that are no blobs. Null for any other.</summary>
    string? TemporaryFolder => null;

    /// <returns>Null when there is no such blob.</returns>
    Task<Blob?> ReadAsync(string name, CancellationToken cancellationToken);

    /// <returns>Fewer bytes than asked for, or none, past the blob's end. Null when there is no such blob.</returns>
    Task<ReadOnlyMemory<byte>?> ReadRangeAsync(string name, long offset, int length, CancellationToken cancellationToken);

    /// <summary>Readers see the old content or the new, never a mix.</summary>
    /// <returns>False when the condition did not hold. The store may have retried, so this very write can be the cause.</returns>
    Task<bool> WriteAsync(string name, ReadOnlyMemory<byte> content, WriteCondition condition, CancellationToken cancellationToken);

    /// <summary>Opens a blob that may be too large for memory.</summary>
    /// <returns>Null when there is no such blob.</returns>
    Task<Stream?> OpenReadAsync(string name, CancellationToken cancellationToken);

    /// <summary>Writes a blob that may be too large for memory, replacing any of that name once it is whole.</summary>
    Task UploadAsync(string name, Stream content, CancellationToken cancellationToken);

    /// <summary>All blobs whose names start with <paramref name="prefix"/>, in ordinal order.</summary>
    IAsyncEnumerable<BlobEntry> ListAsync(string prefix, CancellationToken cancellationToken);

    /// <summary>Removes a blob if it exists.</summary>
    Task DeleteAsync(string name, CancellationToken cancellationToken);

    /// <summary>Removes a blob unless it has been written since it was listed, so that a late delete can do no harm.</summary>
    /// <returns>False when the blob is there in another version.</returns>
    Task<bool> DeleteVersionAsync(string name, string version, CancellationToken cancellationToken);
}

internal sealed record Blob(ReadOnlyMemory<byte> Content, string ETag);

internal sealed record BlobEntry(string Name, long Length, DateTimeOffset Modified)
{
    /// <summary>Changes with every write, even of the same content.</summary>
    public string Version { get; init; } = "";
}

/// <summary>What must be true of a blob for a write to replace it.</summary>
internal readonly record struct WriteCondition(bool MustBeAbsent, string? MustMatch)
{
    public static WriteCondition None => default;

    public static WriteCondition IfAbsent => new(true, null);

    public static WriteCondition IfMatch(string eTag) => new(false, eTag);
}
