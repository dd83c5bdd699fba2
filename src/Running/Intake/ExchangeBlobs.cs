using GotEval.Contracts;
using GotEval.Input.Exchange;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Intake;

/// <summary>The scratch blobs through which one submission's readers hand on their work. No run ever needs them.</summary>
internal sealed class ExchangeBlobs(IBlobStore blobs, string prefix) : IBatchStore
{
    private const int DeletesInFlight = 8;

    public string Prefix => prefix;

    public static ExchangeBlobs New(IBlobStore blobs) => new(blobs, $"{Layout.Exchange}{Guid.NewGuid():n}-");

    public Task WriteAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellationToken) =>
        blobs.WriteAsync(prefix + name, content, WriteCondition.None, cancellationToken);

    public async Task<ReadOnlyMemory<byte>> ReadAsync(string name, int offset, int length, CancellationToken cancellationToken) =>
        await blobs.ReadRangeAsync(prefix + name, offset, length, cancellationToken).ConfigureAwait(false)
        ?? throw new StoreException($"The scratch blob '{prefix}{name}' was removed while it was needed. Submit the run again.");

    public async Task DeleteAsync(CancellationToken cancellationToken)
    {
        var deleted = blobs.ListAsync(prefix, cancellationToken).SelectAhead(DeletesInFlight, DeleteOneAsync, cancellationToken);
        await deleted.CountAsync(cancellationToken).ConfigureAwait(false);

        async Task<BlobEntry> DeleteOneAsync(BlobEntry blob)
        {
            await blobs.DeleteAsync(blob.Name, cancellationToken).ConfigureAwait(false);
            return blob;
        }
    }
}
