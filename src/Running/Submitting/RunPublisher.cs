using System.Text.Json;
using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Storage;
using GotEval.Storage.Blobs;
using GotEval.Storage.Formats;

namespace GotEval.Running.Submitting;

/// <summary>Makes one run visible: at most once for its key, and with all its blobs whole whatever is being pruned meanwhile.</summary>
internal sealed class RunPublisher(IBlobStore blobs, RunKey? key) : IAsyncDisposable
{
    private const string LostLease =
        "The submission stalled for so long that `goteval prune` took it for dead, and may have removed some of its input. "
        + "Submit it again.";

    private readonly RunStore _runs = new(blobs);
    private readonly Lease _lease = new(blobs, LeaseKind.Submit);

    /// <summary>
    /// Call this before writing a blob or relying on one. A prune that came first ends its turn, and waits from then on.
    /// </summary>
    public async Task HoldOffPruningAsync(CancellationToken cancellationToken)
    {
        await _lease.TakeAsync(cancellationToken).ConfigureAwait(false);
        if (!await _lease.WaitForTurnAsync(TimeSpan.MaxValue, waiting: null, cancellationToken).ConfigureAwait(false))
        {
            throw new StoreException(LostLease);
        }
    }

    /// <returns>The run, or the one that the key had made before.</returns>
    /// <exception cref="ConflictException">The key was used for another request.</exception>
    public async Task<RunInfo> PublishAsync(RunInfo run, RunManifest manifest, CancellationToken cancellationToken)
    {
        await RequireLeaseAsync(cancellationToken).ConfigureAwait(false);
        if (key is null)
        {
            await _runs.CreateAsync(run, manifest, cancellationToken).ConfigureAwait(false);
        }
        else
        {
            run = await ClaimAsync(key, run, manifest, cancellationToken).ConfigureAwait(false);
            if (await _runs.FindAsync(run.Id, cancellationToken).ConfigureAwait(false) is { } made)
            {
                return made;
            }

            await _runs.MakeVisibleAsync(run, cancellationToken).ConfigureAwait(false);
        }

        // Whoever breaks the lease from now on lists the runs afterwards, and so sees this one.
        if (!await _lease.IsHeldAsync(cancellationToken).ConfigureAwait(false))
        {
            await _runs
                .UpdateAsync(run.Id, stored => stored with { State = RunState.Failed, Error = LostLease }, cancellationToken)
                .ConfigureAwait(false);
            throw new StoreException(LostLease);
        }

        return run;
    }

    public ValueTask DisposeAsync() => _lease.DisposeAsync();

    /// <summary>Covers the demand rather than the files, since a retry may name or order them differently.</summary>
    private static string FingerprintOf(RunInfo run, RunManifest manifest) =>
        BlobName.HashOf(
            JsonSerializer.SerializeToUtf8Bytes(
                new
                {
                    run.Parent,
                    run.Scorecard,
                    run.Settings,
                    run.Terms,
                    manifest.Costs,
                    manifest.Products,
                    Shards = manifest.Shards.Select(shard => new { shard.Input, shard.SolveAgain }),
                },
                Json.Options
            )
        );

    private async Task RequireLeaseAsync(CancellationToken cancellationToken)
    {
        if (!await _lease.IsHeldAsync(cancellationToken).ConfigureAwait(false))
        {
            throw new StoreException(LostLease);
        }
    }

    private async Task<RunInfo> ClaimAsync(RunKey claimed, RunInfo run, RunManifest manifest, CancellationToken cancellationToken)
    {
        var requests = new RequestStore(blobs);
        var mine = new RequestClaim(FingerprintOf(run, manifest), run);
        var first = await requests.FindAsync(claimed.Blob, cancellationToken).ConfigureAwait(false);
        if (first is null)
        {
            await _runs.WriteManifestAsync(run.Id, manifest, cancellationToken).ConfigureAwait(false);
            first = await requests.ClaimAsync(claimed.Blob, mine, cancellationToken).ConfigureAwait(false)
                ?? throw new StoreException(LostLease);
        }
        else if (first.Fingerprint == mine.Fingerprint)
        {
            // A prune that listed the claims just before the first submitter died has taken the manifest and left the claim.
            await _runs.WriteManifestAsync(first.Run.Id, manifest, cancellationToken).ConfigureAwait(false);
        }

        return first.Fingerprint == mine.Fingerprint || !claimed.BindsContent
            ? first.Run
            : throw new ConflictException(
                $"This idempotency key made run {first.Run.Id} from other input or settings. Give each distinct request a key of its own."
            );
    }
}
