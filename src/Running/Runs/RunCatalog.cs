using GotEval.Contracts;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Runs;

/// <summary>The runs of a store, as they now stand.</summary>
internal sealed class RunCatalog(IBlobStore blobs, TimeProvider time)
{
    private const int RecordsReadAhead = 8;

    /// <summary>Many missed heartbeats, and longer than a cluster needs to replace a dead silo.</summary>
    private static readonly TimeSpan InterruptedAfter = TimeSpan.FromSeconds(90);

    private readonly RunStore _runs = new(blobs);

    /// <exception cref="NotFoundException">There is no such run.</exception>
    public async Task<RunInfo> GetAsync(RunId id, CancellationToken cancellationToken) =>
        await FindAsync(id, cancellationToken).ConfigureAwait(false)
        ?? throw new NotFoundException($"There is no run {id} in {blobs.Location}. `goteval runs` lists the runs of a store.");

    /// <exception cref="NotFoundException">There is no such run.</exception>
    public async Task<RunInfo> LatestAsync(bool completedOnly, CancellationToken cancellationToken)
    {
        // Not through the listing: an unreadable newest run must be an error, never a reason to answer with an older one.
        await foreach (var id in _runs.ListAsync(cancellationToken).Reverse().ConfigureAwait(false))
        {
            if (
                await FindAsync(id, cancellationToken).ConfigureAwait(false) is { PartOf: null } run
                && (!completedOnly || run.State == RunState.Completed)
            )
            {
                return run;
            }
        }

        throw new NotFoundException(
            $"There is no {(completedOnly ? "completed " : "")}run in {blobs.Location}. "
                + "Make one with `goteval score`, or name another store."
        );
    }

    /// <summary>The runs that were submitted before one, or all, newest first. Records are read as the caller goes on.</summary>
    public IAsyncEnumerable<RunInfo> ListAsync(RunId? before, CancellationToken cancellationToken) =>
        _runs
            .ListAsync(cancellationToken)
            .Where(id => before is null || string.CompareOrdinal(id.ToString(), before.ToString()) < 0)
            .Reverse()
            .SelectAhead(RecordsReadAhead, id => FindForListingAsync(id, cancellationToken), cancellationToken)
            .OfType<RunInfo>();

    /// <summary>Gives an unreadable record as a failed run with the reason, so that it cannot end a listing.</summary>
    public async Task<RunInfo?> FindForListingAsync(RunId id, CancellationToken cancellationToken)
    {
        try
        {
            return await FindAsync(id, cancellationToken).ConfigureAwait(false);
        }
        catch (StoreException unreadable)
        {
            return new RunInfo(id) { State = RunState.Failed, Error = unreadable.Message };
        }
    }

    /// <summary>Marks a run as cancelled, unless it has ended. Its driver sees that at its next heartbeat.</summary>
    public async Task<RunInfo> CancelAsync(RunId id, CancellationToken cancellationToken)
    {
        await GetAsync(id, cancellationToken).ConfigureAwait(false);
        return await _runs
            .UpdateAsync(id, run => run with { State = RunState.Cancelled, Updated = time.GetUtcNow() }, cancellationToken)
            .ConfigureAwait(false);
    }

    private async Task<RunInfo?> FindAsync(RunId id, CancellationToken cancellationToken)
    {
        var run = await _runs.FindAsync(id, cancellationToken).ConfigureAwait(false);
        return
            run is { State: RunState.Running } && (time.GetUtcNow() - run.Updated > InterruptedAfter || DriverLock.IsAbandoned(blobs, id))
            ? run with
            {
                State = RunState.Interrupted,
            }
            : run;
    }
}
