namespace GotEval.Simulation.Tests;

/// <summary>A planted bug, which no clean run shows: a write that is refused only because it was repeated removes what it wrote.</summary>
internal sealed class CarelessStore(IBlobStore store) : IBlobStore
{
    public string Location => store.Location;

    public async Task<bool> WriteAsync(
        string name,
        ReadOnlyMemory<byte> content,
        WriteCondition condition,
        CancellationToken cancellationToken
    )
    {
        var isWritten = await store.WriteAsync(name, content, condition, cancellationToken);
        if (!isWritten && name.StartsWith(Layout.Results, StringComparison.Ordinal))
        {
            await store.DeleteAsync(name, cancellationToken);
        }

        return isWritten;
    }

    public Task<Blob?> ReadAsync(string name, CancellationToken cancellationToken) => store.ReadAsync(name, cancellationToken);

    public Task<ReadOnlyMemory<byte>?> ReadRangeAsync(string name, long offset, int length, CancellationToken cancellationToken) =>
        store.ReadRangeAsync(name, offset, length, cancellationToken);

    public Task<Stream?> OpenReadAsync(string name, CancellationToken cancellationToken) => store.OpenReadAsync(name, cancellationToken);

    public Task UploadAsync(string name, Stream content, CancellationToken cancellationToken) =>
        store.UploadAsync(name, content, cancellationToken);

    public IAsyncEnumerable<BlobEntry> ListAsync(string prefix, CancellationToken cancellationToken) =>
        store.ListAsync(prefix, cancellationToken);

    public Task DeleteAsync(string name, CancellationToken cancellationToken) => store.DeleteAsync(name, cancellationToken);

    public Task<bool> DeleteVersionAsync(string name, string version, CancellationToken cancellationToken) =>
        store.DeleteVersionAsync(name, version, cancellationToken);
}
