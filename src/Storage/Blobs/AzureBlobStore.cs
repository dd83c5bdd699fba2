using System.Runtime.CompilerServices;
using Azure;
using Azure.Storage;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

namespace GotEval.Storage.Blobs;

/// <summary>Block blobs in one container of Azure Blob Storage. The container is made by the first write.</summary>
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
            return blob is null ? null : new Blob(blob.Content.ToMemory(), blob.Details.ETag.ToString("H"));
        });

    public Task<ReadOnlyMemory<byte>?> ReadRangeAsync(string name, long offset, int length, CancellationToken cancellationToken) =>
        Attempt<ReadOnlyMemory<byte>?>("read", name, async () =>
        {
            try
            {
                // HTTP has no empty range.
                var options = new BlobDownloadOptions { Range = new HttpRange(offset, Math.Max(length, 1)) };
                var content = (
                    await FindAsync(BlobOf(name).DownloadContentAsync(options, cancellationToken)).ConfigureAwait(false)
                )?.Content.ToMemory();
                return length == 0 ? content?[..0] : content;
            }
            catch (RequestFailedException error) when (error.Status == 416)
            {
                return ReadOnlyMemory<byte>.Empty;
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
            catch (RequestFailedException error) when (error.Status == 404)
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
                    when (error.Status == 412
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
            if (!await container.ExistsAsync(cancellationToken).ConfigureAwait(false))
            {
                await container.CreateIfNotExistsAsync(cancellationToken: cancellationToken).ConfigureAwait(false);
            }

            return await blob.UploadAsync(content, new BlobUploadOptions { TransferOptions = Transfer }, cancellationToken)
                .ConfigureAwait(false);
        });

    public async IAsyncEnumerable<BlobEntry> ListAsync(string prefix, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        // A page may be short or empty and still have a successor: only the lack of a token ends a listing.
        string? token = null;
        do
        {
            var page = await Attempt("list", prefix, () => ReadPageAsync(prefix, token, cancellationToken)).ConfigureAwait(false);
            foreach (var blob in page?.Values.Where(blob => BlobName.IsValid(blob.Name)) ?? [])
            {
                yield return new BlobEntry(
                    blob.Name,
                    blob.Properties.ContentLength.GetValueOrDefault(),
                    blob.Properties.LastModified.GetValueOrDefault()
                );
            }

            token = page?.ContinuationToken;
        } while (!string.IsNullOrEmpty(token));
    }

    public Task DeleteAsync(string name, CancellationToken cancellationToken) =>
        Attempt("delete", name, () =>
            BlobOf(name).DeleteIfExistsAsync(DeleteSnapshotsOption.IncludeSnapshots, cancellationToken: cancellationToken)
        );

    private static async Task<T?> FindAsync<T>(Task<Response<T>> request)
        where T : class
    {
        try
        {
            return (await request.ConfigureAwait(false)).Value;
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return null;
        }
    }

    private BlobClient BlobOf(string name) => container.GetBlobClient(BlobName.Checked(name));

    private async Task<Page<BlobItem>?> ReadPageAsync(string prefix, string? token, CancellationToken cancellationToken)
    {
        try
        {
            return await container
                .GetBlobsAsync(new GetBlobsOptions { Prefix = prefix }, cancellationToken)
                .AsPages(token, pageSize)
                .FirstOrDefaultAsync(cancellationToken)
                .ConfigureAwait(false);
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return null;
        }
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
