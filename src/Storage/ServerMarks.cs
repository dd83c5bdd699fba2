using GotEval.Storage.Blobs;

namespace GotEval.Storage;

/// <summary>An empty blob that each server keeps rewriting, so that a command can tell whether anything would fire a schedule.</summary>
internal sealed class ServerMarks(IBlobStore blobs)
{
    public static readonly TimeSpan RenewEvery = TimeSpan.FromSeconds(15);

    public Task RenewAsync(Guid server, CancellationToken cancellationToken) =>
        blobs.WriteAsync(NameOf(server), ReadOnlyMemory<byte>.Empty, WriteCondition.None, cancellationToken);

    public Task RemoveAsync(Guid server, CancellationToken cancellationToken) => blobs.DeleteAsync(NameOf(server), cancellationToken);

    public ValueTask<bool> AnyAsync(CancellationToken cancellationToken) =>
        blobs
            .ListAsync(Layout.Servers, cancellationToken)
            .AnyAsync(mark => TimeProvider.System.GetUtcNow() - mark.Modified < 3 * RenewEvery, cancellationToken);

    private static string NameOf(Guid server) => Layout.Servers + server.ToString("n");
}
