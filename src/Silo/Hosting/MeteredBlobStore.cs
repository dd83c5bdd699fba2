using System.Diagnostics.Metrics;
using GotEval.Grains.Work;
using GotEval.Storage.Blobs;

namespace GotEval.Silo.Hosting;

/// <summary>Counts a server's blob operations, which are what Azure bills.</summary>
internal sealed class MeteredBlobStore(IBlobStore blobs) : IBlobStore
{
    private static readonly Counter<long> Operations = EngineTelemetry.Meter.CreateCounter<long>(
        "goteval.blob.operations",
        "{operation}",
        "Operations on the blob store, by kind."
    );

    public string Location => blobs.Location;

    public string? TemporaryFolder => blobs.TemporaryFolder;

    public Task<Blob?> ReadAsync(string name, CancellationToken cancellationToken) => Counting("read").ReadAsync(name, cancellationToken);

    public Task<ReadOnlyMemory<byte>?> ReadRangeAsync(string name, long offset, int length, CancellationToken cancellationToken) =>
        Counting("read").ReadRangeAsync(name, offset, length, cancellationToken);

    public Task<Stream?> OpenReadAsync(string name, CancellationToken cancellationToken) =>
        Counting("read").OpenReadAsync(name, cancellationToken);

    public Task<bool> WriteAsync(
        string name,
        ReadOnlyMemory<byte> content,
        WriteCondition condition,
        CancellationToken cancellationToken
    ) => Counting("write").WriteAsync(name, content, condition, cancellationToken);

    public Task UploadAsync(string name, Stream content, CancellationToken cancellationToken) =>
        Counting("write").UploadAsync(name, content, cancellationToken);

    public IAsyncEnumerable<BlobEntry> ListAsync(string prefix, CancellationToken cancellationToken) =>
        Counting("list").ListAsync(prefix, cancellationToken);

    public Task DeleteAsync(string name, CancellationToken cancellationToken) => Counting("delete").DeleteAsync(name, cancellationToken);

    public Task<bool> DeleteVersionAsync(string name, string version, CancellationToken cancellationToken) =>
        Counting("delete").DeleteVersionAsync(name, version, cancellationToken);

    private IBlobStore Counting(string operation)
    {
        Operations.Add(1, KeyValuePair.Create("operation", (object?)operation));
        return blobs;
    }
}
