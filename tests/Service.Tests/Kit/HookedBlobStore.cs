using System.Runtime.CompilerServices;
using GotEval.Storage.Blobs;

namespace GotEval.Service.Tests;

/// <summary>A real store with a step before each operation, which can count, stall or throw.</summary>
/// <param name="inner">The store.</param>
/// <param name="before">Is told the operation (read, write, list or delete) and the name, as in <c>write runs/…</c>.</param>
internal sealed class HookedBlobStore(IBlobStore inner, Func<string, Task> before) : IBlobStore
{
    public string Location => inner.Location;

    public Task<Blob?> ReadAsync(string name, CancellationToken cancellationToken) =>
        After($"read {name}", () => inner.ReadAsync(name, cancellationToken));

    public Task<ReadOnlyMemory<byte>?> ReadRangeAsync(string name, long offset, int length, CancellationToken cancellationToken) =>
        After($"read {name}", () => inner.ReadRangeAsync(name, offset, length, cancellationToken));

    public Task<Stream?> OpenReadAsync(string name, CancellationToken cancellationToken) =>
        After($"read {name}", () => inner.OpenReadAsync(name, cancellationToken));

    public Task<bool> WriteAsync(
        string name,
        ReadOnlyMemory<byte> content,
        WriteCondition condition,
        CancellationToken cancellationToken
    ) => After($"write {name}", () => inner.WriteAsync(name, content, condition, cancellationToken));

    public Task UploadAsync(string name, Stream content, CancellationToken cancellationToken) =>
        inner.UploadAsync(name, content, cancellationToken);

    public async IAsyncEnumerable<BlobEntry> ListAsync(string prefix, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        await before($"list {prefix}");
        await foreach (var entry in inner.ListAsync(prefix, cancellationToken))
        {
            yield return entry;
        }
    }

    public async Task DeleteAsync(string name, CancellationToken cancellationToken)
    {
        await before($"delete {name}");
        await inner.DeleteAsync(name, cancellationToken);
    }

    public Task<bool> DeleteVersionAsync(string name, string version, CancellationToken cancellationToken) =>
        After($"delete {name}", () => inner.DeleteVersionAsync(name, version, cancellationToken));

    private async Task<T> After<T>(string operation, Func<Task<T>> action)
    {
        await before(operation);
        return await action();
    }
}
