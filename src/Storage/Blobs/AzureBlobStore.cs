using System.Runtime.CompilerServices;
using Azure;
using Azure.Storage;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

namespace GotEval.Storage.Blobs;

/// <summary>Block blobs in one container of Azure Blob Storage. The container is made by the first write.</summary>
/// <remarks>
/// It asks for nothing that a SAS for the container alone would not allow, unless the container is missing. In an account with a
/// hierarchical namespace, directories look like empty blobs, and are passed over.
/// </remarks>
/// <param name="container">The container.</param>
/// <param name="pageSize">The most blobs in one page of a listing. The default is the service's limit.</param>
internal sealed class AzureBlobStore(BlobContainerClient container, int pageSize = 5000) : IBlobStore
{
    private const int BlockSize = 8 << 20;

    /// <summary>Larger blobs go in blocks, so that no request nears its timeout and an upload's memory is bounded.</summary>
    private static readonly StorageTransferOptions Transfer = new()
    {
        InitialTransferSize = 2 * BlockSize,
        MaximumTransferSize = BlockSize,
        MaximumConcurrency = 2,
    };

    /// <summary>Without the query, which holds the signature of a SAS.</summary>
    public string Location { get; } = container.Uri.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped);

    public Task<Blob?> ReadAsync(string name, CancellationToken cancellationToken) => Attempt("read", name, async () =>
        {
            var blob = await FindAsync(BlobOf(name).DownloadContentAsync(cancellationToken)).ConfigureAwait(false);
            return blob is null || IsDirectory(blob.Details.Metadata)
                ? null
                : new Blob(blob.Content.ToMemory(), blob.Details.ETag.ToString("H"));
        });

    public Task<ReadOnlyMemory<byte>?> ReadRangeAsync(string name, long offset, int length, CancellationToken cancellationToken) =>
        Attempt<ReadOnlyMemory<byte>?>("read", name, async () =>
        {
            try
            {
                // HTTP has no empty range.
                var options = new BlobDownloadOptions { Range = new HttpRange(offset, Math.Max(length, 1)) };
                var blob = await FindAsync(BlobOf(name).DownloadContentAsync(options, cancellationToken)).ConfigureAwait(false);
                var content = blob is null || IsDirectory(blob.Details.Metadata) ? default(ReadOnlyMemory<byte>?) : blob.Content.ToMemory();
                return length == 0 ? content?[..0] : content;
            }
            catch (RequestFailedException error) when (error.Status == 416)
            {
                var blob = await FindAsync(BlobOf(name).GetPropertiesAsync(null, cancellationToken)).ConfigureAwait(false);
                return blob is null || IsDirectory(blob.Metadata) ? default(ReadOnlyMemory<byte>?) : ReadOnlyMemory<byte>.Empty;
            }
        });

    public Task<Stream?> OpenReadAsync(string name, CancellationToken cancellationToken) => Attempt<Stream?>("read", name, async () =>
        {
            try
            {
                var content = await BlobOf(name)
                    .OpenReadAsync(new BlobOpenReadOptions(allowModifications: false), cancellationToken)
                    .ConfigureAwait(false);
                return new AzureReadStream(content, error => Explain(error, "read", name));
            }
            catch (RequestFailedException error) when (error.ErrorCode == BlobErrorCode.BlobNotFound)
            {
                return null;
            }
        });

    public Task<bool> WriteAsync(
        string name,
        ReadOnlyMemory<byte> content,
        WriteCondition condition,
        CancellationToken cancellationToken
    ) => Attempt("write", name, async () =>
        {
            var options = new BlobUploadOptions
            {
                TransferOptions = Transfer,
                Conditions = new()
                {
                    IfNoneMatch = condition.MustBeAbsent ? ETag.All : null,
                    IfMatch = condition.MustMatch is { } eTag ? new ETag(eTag) : null,
                },
            };
            for (var attempt = 1; ; attempt++)
            {
                try
                {
                    await BlobOf(name).UploadAsync(BinaryData.FromBytes(content), options, cancellationToken).ConfigureAwait(false);
                    return true;
                }
                catch (RequestFailedException error)
                    when (error.ErrorCode == BlobErrorCode.ConditionNotMet
                        || error.ErrorCode == BlobErrorCode.BlobAlreadyExists
                        || error.ErrorCode == BlobErrorCode.BlobNotFound
                    )
                {
                    return false;
                }
                catch (RequestFailedException error) when (attempt < 4 && error.ErrorCode == BlobErrorCode.ContainerNotFound)
                {
                    await container.CreateIfNotExistsAsync(cancellationToken: cancellationToken).ConfigureAwait(false);
                }
                catch (RequestFailedException error) when (attempt < 4 && error.ErrorCode == BlobErrorCode.InvalidBlockList)
                {
                    // Another writer of this name committed first, which discards the blocks staged here.
                }
            }
        });

    public Task UploadAsync(string name, Stream content, CancellationToken cancellationToken) => Attempt("write", name, async () =>
        {
            // The stream cannot be read twice, so the container must be there beforehand.
            var blob = BlobOf(name);
            try
            {
                await FindAsync(blob.GetPropertiesAsync(null, cancellationToken)).ConfigureAwait(false);
            }
            catch (RequestFailedException error) when (error.ErrorCode == BlobErrorCode.ContainerNotFound)
            {
                await container.CreateIfNotExistsAsync(cancellationToken: cancellationToken).ConfigureAwait(false);
            }
            catch (RequestFailedException error) when (error.Status == 403)
            {
                // Whoever only delivers files may lack the right to read. If it lacks the right to write too, the upload says so.
            }

            return await blob.UploadAsync(content, new BlobUploadOptions { TransferOptions = Transfer }, cancellationToken)
                .ConfigureAwait(false);
        });

    public async IAsyncEnumerable<BlobEntry> ListAsync(string prefix, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var entries = await Attempt("list", prefix, () => ListAllAsync(prefix, cancellationToken)).ConfigureAwait(false);

        // Azure sorts by UTF-8 bytes, and under a hierarchical namespace puts '/' before all else.
        foreach (var entry in entries.OrderBy(entry => entry.Name, StringComparer.Ordinal))
        {
            yield return entry;
        }
    }

    public Task DeleteAsync(string name, CancellationToken cancellationToken) => DeleteIfAsync(name, null, cancellationToken);

    public Task<bool> DeleteVersionAsync(string name, string version, CancellationToken cancellationToken) =>
        DeleteIfAsync(name, new BlobRequestConditions { IfMatch = new ETag(version) }, cancellationToken);

    private static bool IsDirectory(IDictionary<string, string>? metadata) =>
        metadata?.Any(pair =>
            pair.Key.Equals("hdi_isfolder", StringComparison.OrdinalIgnoreCase) && bool.TryParse(pair.Value, out var isSet) && isSet
        ) == true;

    private static async Task<T?> FindAsync<T>(Task<Response<T>> request)
        where T : class
    {
        try
        {
            return (await request.ConfigureAwait(false)).Value;
        }
        catch (RequestFailedException error) when (error.ErrorCode == BlobErrorCode.BlobNotFound)
        {
            return null;
        }
    }

    private BlobClient BlobOf(string name) => container.GetBlobClient(BlobName.Checked(name));

    private Task<bool> DeleteIfAsync(string name, BlobRequestConditions? conditions, CancellationToken cancellationToken) =>
        Attempt("delete", name, async () =>
        {
            try
            {
                await BlobOf(name).DeleteAsync(DeleteSnapshotsOption.IncludeSnapshots, conditions, cancellationToken).ConfigureAwait(false);
                return true;
            }
            catch (RequestFailedException error) when (error.ErrorCode == BlobErrorCode.BlobNotFound)
            {
                return true;
            }
            catch (RequestFailedException error) when (error.ErrorCode == BlobErrorCode.ConditionNotMet)
            {
                // No ETag matches a blob that is gone.
                return await FindAsync(BlobOf(name).GetPropertiesAsync(null, cancellationToken)).ConfigureAwait(false) is null;
            }
        });

    private async Task<List<BlobEntry>> ListAllAsync(string prefix, CancellationToken cancellationToken)
    {
        // A page may be short or empty and still have a successor, which the SDK follows.
        var options = new GetBlobsOptions { Prefix = prefix, Traits = BlobTraits.Metadata };
        return await container
            .GetBlobsAsync(options, cancellationToken)
            .AsPages(pageSizeHint: pageSize)
            .SelectMany(page => page.Values)
            .Where(blob => BlobName.IsValid(blob.Name) && !IsDirectory(blob.Metadata))
            .Select(blob => new BlobEntry(
                blob.Name,
                blob.Properties.ContentLength.GetValueOrDefault(),
                blob.Properties.LastModified.GetValueOrDefault()
            )
            {
                Version = blob.Properties.ETag?.ToString("H") ?? "",
            })
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
    }

    private async Task<T> Attempt<T>(string verb, string name, Func<Task<T>> action)
    {
        try
        {
            return await action().ConfigureAwait(false);
        }
        catch (Exception error) when (AzureFaults.IsOne(error))
        {
            throw Explain(error, verb, name);
        }
    }

    private Exception Explain(Exception error, string verb, string name) =>
        AzureFaults.Explain(error, $"Could not {verb} '{name}' in the store {Location}");
}
