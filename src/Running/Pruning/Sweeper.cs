using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Pruning;

/// <summary>Deletes batches of blobs, taking turns with submissions.</summary>
/// <remarks>
/// It deletes only under a <see cref="Lease"/>, and after taking in the runs that have appeared. New submissions queue behind it
/// while it waits for the earlier ones. If those take long it lets the queue go, sees them out, and comes back with more patience.
/// </remarks>
internal sealed class Sweeper(IBlobStore blobs, NeededBlobs needed, Action? waiting)
{
    private static readonly TimeSpan FirstPatience = TimeSpan.FromSeconds(1);

    /// <summary>How long it goes on while a submission waits.</summary>
    private static readonly TimeSpan Turn = TimeSpan.FromSeconds(1);

    private readonly List<long> _removedSizes = [];

    /// <returns>The size of each blob that it removed.</returns>
    public async Task<List<long>> SweepAsync(Queue<BlobEntry[]> batches, CancellationToken cancellationToken)
    {
        var patience = FirstPatience;
        while (batches.Count > 0)
        {
            if (!await TryTakeTurnAsync(batches, patience, cancellationToken).ConfigureAwait(false))
            {
                var watch = new Lease(blobs, LeaseKind.Watch);
                await using var releases = watch.ConfigureAwait(false);
                await watch.TakeAsync(cancellationToken).ConfigureAwait(false);
                await watch.WaitForTurnAsync(TimeSpan.MaxValue, waiting, cancellationToken).ConfigureAwait(false);
                patience *= 2;
            }
        }

        return _removedSizes;
    }

    /// <returns>False when its turn did not come.</returns>
    private async Task<bool> TryTakeTurnAsync(Queue<BlobEntry[]> batches, TimeSpan patience, CancellationToken cancellationToken)
    {
        var lease = new Lease(blobs, LeaseKind.Prune);
        await using var releases = lease.ConfigureAwait(false);
        await lease.TakeAsync(cancellationToken).ConfigureAwait(false);
        if (!await lease.WaitForTurnAsync(patience, waiting, cancellationToken).ConfigureAwait(false))
        {
            return false;
        }

        await needed.RefreshAsync(cancellationToken).ConfigureAwait(false);
        var started = TimeProvider.System.GetTimestamp();
        do
        {
            var batch = await batches
                .Peek()
                .ToAsyncEnumerable()
                .Where(async (blob, token) => !await needed.ContainsAsync(blob.Name, token).ConfigureAwait(false))
                .ToListAsync(cancellationToken)
                .ConfigureAwait(false);
            if (await lease.TryDeleteAsync(batch, cancellationToken).ConfigureAwait(false) is not { } gone)
            {
                break;
            }

            batches.Dequeue();
            _removedSizes.AddRange(batch.Where((_, index) => gone[index]).Select(blob => blob.Length));
        } while (
            batches.Count > 0
            && (TimeProvider.System.GetElapsedTime(started) < Turn || !await lease.HasRivalAsync(cancellationToken).ConfigureAwait(false))
        );

        return true;
    }
}
