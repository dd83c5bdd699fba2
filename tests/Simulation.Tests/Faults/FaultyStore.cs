using System.Runtime.CompilerServices;

namespace GotEval.Simulation.Tests;

/// <summary>One process's way to the store of the schedule that is under way.</summary>
internal sealed class FaultyStore(Func<World> world, Actor actor) : IBlobStore
{
    public string Location => "the simulated store";

    public Task<Blob?> ReadAsync(string name, CancellationToken cancellationToken) =>
        CallAsync("read", name, store => store.ReadAsync(name, default), cancellationToken);

    public Task<ReadOnlyMemory<byte>?> ReadRangeAsync(string name, long offset, int length, CancellationToken cancellationToken) =>
        CallAsync("read", name, store => store.ReadRangeAsync(name, offset, length, default), cancellationToken);

    public Task<Stream?> OpenReadAsync(string name, CancellationToken cancellationToken) =>
        CallAsync("read", name, store => store.OpenReadAsync(name, default), cancellationToken);

    public Task<bool> WriteAsync(string name, ReadOnlyMemory<byte> content, WriteCondition condition, CancellationToken cancellationToken)
    {
        // A request that is on its way no longer depends on its sender's buffer.
        var sent = content.ToArray();
        return CallAsync("write", name, store => store.WriteAsync(name, sent, condition, default), cancellationToken);
    }

    public async Task UploadAsync(string name, Stream content, CancellationToken cancellationToken)
    {
        using var sent = new MemoryStream();
        await content.CopyToAsync(sent, cancellationToken);
        var bytes = sent.ToArray();
        await CallAsync("write", name, store => Done(store.UploadAsync(name, new MemoryStream(bytes), default)), cancellationToken);
    }

    public async IAsyncEnumerable<BlobEntry> ListAsync(string prefix, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        foreach (
            var entry in await CallAsync(
                "list",
                prefix,
                store => store.ListAsync(prefix, default).ToListAsync().AsTask(),
                cancellationToken
            )
        )
        {
            yield return world().Aged(entry);
        }
    }

    public Task DeleteAsync(string name, CancellationToken cancellationToken) =>
        CallAsync("delete", name, store => Done(store.DeleteAsync(name, default)), cancellationToken);

    public Task<bool> DeleteVersionAsync(string name, string version, CancellationToken cancellationToken) =>
        CallAsync("delete", name, store => store.DeleteVersionAsync(name, version, default), cancellationToken);

    private static async Task<bool> Done(Task task)
    {
        await task;
        return true;
    }

    private Task<T> CallAsync<T>(string verb, string name, Func<IBlobStore, Task<T>> call, CancellationToken cancellationToken) =>
        cancellationToken.IsCancellationRequested ? Task.FromCanceled<T>(cancellationToken) : world().CallAsync(actor, verb, name, call);
}
