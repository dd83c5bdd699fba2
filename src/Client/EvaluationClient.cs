using System.Runtime.CompilerServices;
using GotEval.Client.Pruning;
using GotEval.Client.Reading;
using GotEval.Client.Submitting;
using GotEval.Contracts;
using GotEval.Storage;

namespace GotEval.Client;

/// <summary>Submits runs, waits for them and reads their results. It is safe to share between threads.</summary>
public sealed class EvaluationClient : IAsyncDisposable, IDisposable
{
    private const string Latest = "latest";
    private const int RecordsReadAhead = 8;

    /// <summary>Many missed heartbeats, and longer than a cluster needs to replace a dead silo.</summary>
    private static readonly TimeSpan InterruptedAfter = TimeSpan.FromSeconds(90);

    private readonly RunStore _runs;
    private readonly TimeProvider _time;

    internal EvaluationClient(Backend backend, TimeProvider time)
    {
        Backend = backend;
        _time = time;
        _runs = new RunStore(backend.Blobs);
    }

    /// <summary>The store's schedules.</summary>
    public Schedules Schedules => field ??= new Schedules(this, _time);

    /// <summary>The files that schedules and HTTP requests can name.</summary>
    public Inbox Inbox => field ??= new Inbox(Backend.Blobs);

    internal Backend Backend { get; }

    /// <summary>Reads, validates and stores the input, and starts scoring it.</summary>
    /// <returns>The new run, which goes on without this call. See <see cref="WaitAsync"/>.</returns>
    /// <exception cref="BadInputException">The input or the settings cannot be used. No run is made.</exception>
    public async Task<RunInfo> SubmitAsync(Submission submission, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(submission);
        var earlier = submission.ReuseFrom is { } id ? await GetRunAsync(id, cancellationToken).ConfigureAwait(false) : null;
        return await new RunSubmitter(Backend, _time).SubmitAsync(submission, earlier, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Starts a new run from an earlier one's stored input, with changes. Only cells that changed are solved.</summary>
    /// <returns>The new run, which names <paramref name="parent"/>. The parent stays as it was.</returns>
    /// <exception cref="BadInputException">The changes cannot be used. No run is made.</exception>
    public async Task<RunInfo> ReevaluateAsync(RunId parent, Reevaluation changes, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(changes);
        var run = await GetRunAsync(parent, cancellationToken).ConfigureAwait(false);
        return await new RunSubmitter(Backend, _time).ReevaluateAsync(run, changes, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Waits until a run completes, fails or is cancelled, and resumes it if it was interrupted.</summary>
    /// <param name="run">The run.</param>
    /// <param name="progress">Told of the run several times a second.</param>
    /// <param name="cancellationToken">Stops the waiting, not the run.</param>
    public async Task<RunInfo> WaitAsync(RunId run, IProgress<RunInfo>? progress = null, CancellationToken cancellationToken = default)
    {
        var info = await GetRunAsync(run, cancellationToken).ConfigureAwait(false);
        if (info.HasEnded)
        {
            return info;
        }

        var error = await RunFollower.FollowAsync(Backend, info, progress, cancellationToken).ConfigureAwait(false);
        info = await GetRunAsync(run, cancellationToken).ConfigureAwait(false);
        return info.HasEnded ? info : info with { State = RunState.Failed, Error = error };
    }

    /// <summary>Stops a run within a few seconds. Finished shards are kept, and a run that has ended stays as it is.</summary>
    public async Task<RunInfo> CancelAsync(RunId run, CancellationToken cancellationToken = default)
    {
        await GetRunAsync(run, cancellationToken).ConfigureAwait(false);
        return await _runs
            .UpdateAsync(run, info => info with { State = RunState.Cancelled, Updated = _time.GetUtcNow() }, cancellationToken)
            .ConfigureAwait(false);
    }

    /// <summary>A run as the store has it.</summary>
    /// <exception cref="NotFoundException">There is no such run.</exception>
    public async Task<RunInfo> GetRunAsync(RunId run, CancellationToken cancellationToken = default) =>
        await FindAsync(run, cancellationToken).ConfigureAwait(false)
        ?? throw new NotFoundException($"There is no run {run} in {Backend.Blobs.Location}. `goteval runs` lists the runs of a store.");

    /// <summary>All runs, newest first. A run whose record cannot be read is listed as failed, with the reason.</summary>
    public IAsyncEnumerable<RunInfo> ListRunsAsync(CancellationToken cancellationToken = default) =>
        ListRunsAsync(new RunFilter(), cancellationToken);

    /// <summary>The runs that a filter selects, newest first. Records are read as the caller goes on.</summary>
    public async IAsyncEnumerable<RunInfo> ListRunsAsync(
        RunFilter filter,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        var ids = _runs.ListAsync(cancellationToken).Where(filter.MayMatch).Reverse();
        await foreach (
            var run in ids.SelectAhead(RecordsReadAhead, id => FindForListingAsync(id, cancellationToken), cancellationToken)
                .ConfigureAwait(false)
        )
        {
            if (run is not null && filter.Matches(run))
            {
                yield return run;
            }
        }
    }

    /// <summary>The run that an id or the word <c>latest</c> names.</summary>
    /// <param name="run">An id, or <c>latest</c>.</param>
    /// <param name="completedOnly">Whether <c>latest</c> passes over newer runs that have no results.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="NotFoundException">There is no such run.</exception>
    public async Task<RunInfo> ResolveAsync(string run, bool completedOnly = true, CancellationToken cancellationToken = default)
    {
        if (run != Latest)
        {
            return await GetRunAsync(RunId.Parse(run), cancellationToken).ConfigureAwait(false);
        }

        // Not through the listing: an unreadable newest run must be an error, never a reason to answer with an older one.
        await foreach (var id in _runs.ListAsync(cancellationToken).Reverse().ConfigureAwait(false))
        {
            if (
                await FindAsync(id, cancellationToken).ConfigureAwait(false) is { } info
                && (!completedOnly || info.State == RunState.Completed)
            )
            {
                return info;
            }
        }

        throw new NotFoundException(
            $"There is no {(completedOnly ? "completed " : "")}run in {Backend.Blobs.Location}. "
                + "Make one with `goteval score`, or name another store."
        );
    }

    /// <summary>Opens the results of a completed run.</summary>
    /// <exception cref="BadInputException">The run does not exist, or has not completed.</exception>
    public async Task<RunResults> OpenAsync(RunId run, CancellationToken cancellationToken = default)
    {
        var info = await GetRunAsync(run, cancellationToken).ConfigureAwait(false);
        return info.State == RunState.Completed
            ? new RunResults(await StoredRun.OpenAsync(Backend, info, cancellationToken).ConfigureAwait(false))
            : throw new ConflictException(
                info switch
                {
                    { HasEnded: false } => $"Run {run} has no results yet. `goteval wait {run}` waits for them.",
                    { Cells: 0 } => $"Run {run} has no results: it failed before it had any input. {info.Error}",
                    _ => $"Run {run} has no results: it is {Json.NameOf(info.State)}. "
                        + $"`goteval reevaluate {run}` finishes its work as a new run.",
                }
            );
    }

    /// <summary>Removes old runs, and every blob that no remaining run needs. It is safe while others submit and score.</summary>
    /// <exception cref="BadInputException">The options hold no usable rule.</exception>
    public Task<PruneResult> PruneAsync(PruneOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        return new Pruner(this, options, _time).RunAsync(cancellationToken);
    }

    /// <summary>Lets go of the silo or the cluster. A cluster's runs go on.</summary>
    public ValueTask DisposeAsync() => Backend.DisposeAsync();

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => Task.Run(() => DisposeAsync().AsTask()).GetAwaiter().GetResult();

    /// <summary>Gives an unreadable record as a failed run with the reason, so that it cannot end a listing.</summary>
    internal async Task<RunInfo?> FindForListingAsync(RunId id, CancellationToken cancellationToken)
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

    private async Task<RunInfo?> FindAsync(RunId id, CancellationToken cancellationToken)
    {
        var run = await _runs.FindAsync(id, cancellationToken).ConfigureAwait(false);
        return run is { State: RunState.Running } && _time.GetUtcNow() - run.Updated > InterruptedAfter
            ? run with
            {
                State = RunState.Interrupted,
            }
            : run;
    }
}
