using Azure;
using Azure.Identity;
using GotEval.Contracts;

namespace GotEval.Storage.Blobs;

/// <summary>Turns the SDK's faults into short messages. Its own quote whole replies, which can include a request's signature.</summary>
internal static class AzureFaults
{
    public static bool IsOne(Exception error) => error is RequestFailedException or AggregateException or AuthenticationFailedException;

    /// <param name="error">The SDK's fault.</param>
    /// <param name="failed">What could not be done, as the start of a sentence.</param>
    /// <returns>An <see cref="IOException"/> for a fault that may pass, and otherwise a <see cref="StoreException"/>.</returns>
    public static Exception Explain(Exception error, string failed) =>
        (error is AggregateException retries ? retries.InnerExceptions[^1] : error) switch
        {
            CredentialUnavailableException => new StoreException(
                $"{failed}: no Entra ID identity was found. "
                    + "Give the process a managed or workload identity, run `az login`, or use a connection string."
            ),
            RequestFailedException { ErrorCode: "ContainerNotFound" } => new MissingContainerException(
                $"{failed}: there is no such container. Check GOTEVAL_CLUSTER_NAME and the account in GOTEVAL_STORAGE. "
                    + "`goteval serve --cluster` makes the container of a new cluster."
            ),

            // The SDK goes on with a download under the ETag of its first part.
            RequestFailedException { ErrorCode: "ConditionNotMet" } => new IOException(
                $"{failed}: it was replaced while it was being read. Repeat the command."
            ),
            RequestFailedException { ErrorCode: "ContainerBeingDeleted" } => Unavailable(failed, "the container is still being deleted"),
            RequestFailedException { Status: 401 or 403 } refusal => new StoreException(
                $"{failed}: access was refused ({refusal.ErrorCode}). {RemedyFor(refusal)}"
            ),
            RequestFailedException { Status: >= 400 and < 500 and not (408 or 429) } refusal => new StoreException(
                $"{failed}: the service answered {$"{refusal.Status} {refusal.ErrorCode}".TrimEnd()}. {RemedyFor(refusal)}"
            ),
            RequestFailedException { Status: > 0 } busy => Unavailable(failed, $"the service answered {busy.Status} {busy.ErrorCode}"),
            OperationCanceledException => Unavailable(failed, "the service did not answer"),
            var other => Unavailable(failed, other.Message.Split('\n')[0].TrimEnd('.', '\r')),
        };

    /// <summary>By the codes of the Blob service's REST reference.</summary>
    private static string RemedyFor(RequestFailedException refusal) =>
        (refusal.ErrorCode, refusal.Status) switch
        {
            ("BlobArchived", _) => "The blob is in the archive tier. Rehydrate it to the hot or cool tier, and keep lifecycle rules "
                + "from archiving what is still needed.",
            ("BlobBeingRehydrated", _) =>
                "The blob is on its way back from the archive tier, which can take hours. Repeat the command then.",
            ("BlobImmutableDueToPolicy" or "BlobImmutableDueToLegalHold", _) =>
                "The container keeps its blobs from being changed. Use one with no immutability policy or legal hold.",
            ("LeaseIdMissing", _) => "Another program holds a lease on the blob. Wait for it, or break the lease.",
            ("BlobOperationNotSupported" or "InvalidBlobType", _) =>
                "The blob was made in a form that cannot be replaced in place, as by the Data Lake API. Remove it first.",
            ("PathConflict" or "DirectoryNotEmpty" or "DirectoryIsNotEmpty", _) =>
                "An account with a hierarchical namespace cannot hold a file and a folder of one name. Choose another path.",
            ("AccountIsDisabled" or "ContainerDisabled", _) => "It is disabled. Ask the subscription's administrator.",
            ("AccountRequiresHttps", _) => "Give https endpoints in GOTEVAL_STORAGE.",
            ("KeyBasedAuthenticationNotPermitted", _) =>
                "The account takes no keys. Set GOTEVAL_STORAGE to its URL, to sign in with Entra ID.",
            ("AuthorizationFailure" or "AuthorizationSourceIPMismatch", _) =>
                "Check that the account's firewall admits this machine, and that a SAS is for this container, which must exist.",
            (_, 401 or 403) => "Check the account's key, or that a SAS has not expired and allows reading, writing, deleting and listing, "
                + "or give the identity the roles Storage Blob Data Contributor and Storage Table Data Contributor.",
            ("InvalidHeaderValue", _) => "The service may be older than this client. Start Azurite with --skipApiVersionCheck.",
            (_, 404) => "Check the account's name and endpoints in GOTEVAL_STORAGE.",
            _ => "Check that the account is a general-purpose storage account in good order.",
        };

    private static IOException Unavailable(string failed, string reason) =>
        new($"{failed}: {reason}. Check that the storage account can be reached, then repeat the command. Finished work is kept.");
}
