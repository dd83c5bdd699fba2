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
            RequestFailedException { Status: 401 or 403 } refusal => new StoreException(
                $"{failed}: access was refused ({refusal.ErrorCode}). Check the account's key, or give the identity the roles "
                    + "Storage Blob Data Contributor and Storage Table Data Contributor."
            ),

            // The SDK goes on with a download under the ETag of its first part.
            RequestFailedException { Status: 412 } => new IOException(
                $"{failed}: it was replaced while it was being read. Repeat the command."
            ),
            RequestFailedException { Status: >= 400 and < 500 and not (408 or 429) } refusal => new StoreException(
                $"{failed}: the service answered {refusal.Status} {refusal.ErrorCode}. "
                    + "Check that the account is a general-purpose storage account in good order."
            ),
            RequestFailedException { Status: > 0 } busy => Unavailable(failed, $"the service answered {busy.Status} {busy.ErrorCode}"),
            OperationCanceledException => Unavailable(failed, "the service did not answer"),
            var other => Unavailable(failed, other.Message.Split('\n')[0].TrimEnd('.', '\r')),
        };

    private static IOException Unavailable(string failed, string reason) =>
        new($"{failed}: {reason}. Check that the storage account can be reached, then repeat the command. Finished work is kept.");
}
