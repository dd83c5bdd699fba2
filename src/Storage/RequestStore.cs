using System.Text;
using GotEval.Contracts;
using GotEval.Storage.Blobs;
using GotEval.Storage.Formats;

namespace GotEval.Storage;

/// <summary>Which run each idempotency key, and each occurrence of a schedule, has made.</summary>
internal sealed class RequestStore(IBlobStore blobs)
{
    private static readonly JsonFormat<RequestClaim> Format = new("request", 2);

    public static string NameOf(string key) => Layout.Requests + BlobName.HashOf(Encoding.UTF8.GetBytes(key));

    public async Task<RequestClaim?> FindAsync(string name, CancellationToken cancellationToken) =>
        await blobs.ReadAsync(name, cancellationToken).ConfigureAwait(false) is { } blob ? Format.Read(name, blob.Content) : null;

    /// <returns>The claim that was made first, which may be another's. Null if a prune has just removed it.</returns>
    public async Task<RequestClaim?> ClaimAsync(string name, RequestClaim claim, CancellationToken cancellationToken) =>
        await blobs.WriteAsync(name, Format.Write(claim), WriteCondition.IfAbsent, cancellationToken).ConfigureAwait(false)
            ? claim
            : await FindAsync(name, cancellationToken).ConfigureAwait(false);
}

/// <param name="Fingerprint">A hash of what was asked, which tells a retry from another request under the same key.</param>
/// <param name="Run">The run's first record, so that a retry can make it visible for a submitter that died.</param>
internal sealed record RequestClaim(string Fingerprint, RunInfo Run);
