using GotEval.Contracts;
using GotEval.Running.Submitting;
using GotEval.Silo.Api.Responses;
using GotEval.Silo.Api.Settings;
using GotEval.Storage;
using GotEval.Storage.Blobs;
using Microsoft.AspNetCore.Http;

namespace GotEval.Silo.Api.Guards;

/// <summary>
/// Bounds the work that HTTP callers can pile up: the store's unfinished runs, and the submissions that this server is reading.
/// </summary>
internal sealed class RunQueue(IBlobStore blobs, RunStore runs, ApiOptions options)
{
    private const string RetryAfterSeconds = "30";

    private int _arriving;

    /// <summary>Runs a submission if there is room. A refusal comes before the upload is read.</summary>
    public async Task<RunInfo> AdmitAsync(string? idempotencyKey, Func<Task<RunInfo>> submit, CancellationToken cancellationToken)
    {
        // Counted first: a submission leaves this count only after its run has become visible, so none is missed.
        var arriving = Interlocked.Increment(ref _arriving);
        try
        {
            // A retry adds no run, and may be asking for the very one that fills the queue.
            var isRetry = RunKey.OfRequest(idempotencyKey) is { } key && await key.FindRunAsync(blobs, cancellationToken) is not null;
            var unfinished = isRetry
                ? 0
                : await runs.ListUnfinishedAsync(cancellationToken).Take(options.MaxQueuedRuns).CountAsync(cancellationToken);
            return arriving + unfinished <= options.MaxQueuedRuns
                ? await submit()
                : throw new RefusalException(
                    StatusCodes.Status429TooManyRequests,
                    $"The queue is full: its limit is {options.MaxQueuedRuns} runs that are unfinished or arriving. "
                        + "Try again later, cancel one, or raise the server's --max-queued-runs."
                )
                {
                    Header = ("Retry-After", RetryAfterSeconds),
                };
        }
        finally
        {
            Interlocked.Decrement(ref _arriving);
        }
    }
}
