using GotEval.Client.Blending;
using GotEval.Client.Reading;
using GotEval.Contracts;
using GotEval.Running.Feeding;
using GotEval.Running.Pruning;
using GotEval.Running.Runs;
using GotEval.Running.Scheduling;
using GotEval.Running.Scorecards;
using GotEval.Storage.Formats;

namespace GotEval.Client;

/// <summary>Submits runs, waits for them and reads their results. It is safe to share between threads.</summary>
public sealed class EvaluationClient : IAsyncDisposable, IDisposable
{
    private const string Latest = "latest";

    private readonly RunCatalog _runs;
    private readonly TimeProvider _time;

    internal EvaluationClient(Backend backend, TimeProvider time)
    {
        Backend = backend;
        _time = time;
        _runs = new RunCatalog(backend.Blobs, time);
    }

    /// <summary>The store's schedules.</summary>
    public Schedules Schedules => field ??= new Schedules(Backend, _time);

    /// <summary>The store's scorecards.</summary>
    public Scorecards Scorecards => field ??= new Scorecards(Backend, _time);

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
        return await new RunIntake(Backend, _time)
            .SubmitAsync(submission.ToRequest(), earlier, feed: null, cancellationToken)
            .ConfigureAwait(false);
    }

    /// <summary>Starts a new run from an earlier one's stored input, with changes. Only cells that changed are solved.</summary>
    /// <remarks>
    /// On a run of a scorecard, rows are a correction of the scorecard. With other settings it is a what-if, and enters none.
    /// </remarks>
    /// <returns>The new run, which names <paramref name="parent"/>. The parent stays as it was.</returns>
    /// <exception cref="BadInputException">The changes cannot be used. No run is made.</exception>
    public async Task<RunInfo> ReevaluateAsync(RunId parent, Reevaluation changes, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(changes);
        var run = await GetRunAsync(parent, cancellationToken).ConfigureAwait(false);
        return await new RunIntake(Backend, _time)
            .ReevaluateAsync(run, changes.Over(run), changes.Products, changes.Periods, cancellationToken)
            .ConfigureAwait(false);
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
    public Task<RunInfo> CancelAsync(RunId run, CancellationToken cancellationToken = default) => _runs.CancelAsync(run, cancellationToken);

    /// <summary>A run as the store has it.</summary>
    /// <exception cref="NotFoundException">There is no such run.</exception>
    public Task<RunInfo> GetRunAsync(RunId run, CancellationToken cancellationToken = default) => _runs.GetAsync(run, cancellationToken);

    /// <summary>All runs, newest first. A run whose record cannot be read is listed as failed, with the reason.</summary>
    public IAsyncEnumerable<RunInfo> ListRunsAsync(CancellationToken cancellationToken = default) =>
        ListRunsAsync(new RunFilter(), cancellationToken);

    /// <summary>The runs that a filter selects, newest first. Records are read as the caller goes on.</summary>
    public IAsyncEnumerable<RunInfo> ListRunsAsync(RunFilter filter, CancellationToken cancellationToken = default) =>
        _runs.ListAsync(filter.Before, cancellationToken).Where(filter.Matches);

    /// <summary>The run that a text names.</summary>
    /// <param name="run">An id, <c>latest</c>, or a scorecard's <c>NAME@latest</c> or <c>NAME@2025-03-23</c>.</param>
    /// <param name="completedOnly">Whether <c>latest</c> passes over newer runs that have no results.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="NotFoundException">There is no such run.</exception>
    public async Task<RunInfo> ResolveAsync(string run, bool completedOnly = true, CancellationToken cancellationToken = default)
    {
        if (run?.Split('@', 2) is [var name, var night])
        {
            var date = night == Latest ? null : DatePlaceholders.DateOf(night, $"the night of a scorecard. Give {name}@latest, or a date");
            return await new ScorecardBook(Backend, _time).ResolveAsync(name, date, completedOnly, cancellationToken).ConfigureAwait(false);
        }

        return await (
            run == Latest ? _runs.LatestAsync(completedOnly, cancellationToken) : GetRunAsync(RunId.Parse(run!), cancellationToken)
        ).ConfigureAwait(false);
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

    /// <summary>Finds the mix of a completed run's models that would have scored best so far, and scores it out of sample.</summary>
    /// <exception cref="BadInputException">The run has not completed, has only one model, or lacks one that the options name.</exception>
    public async Task<Blend> BlendAsync(RunId run, BlendOptions? options = null, CancellationToken cancellationToken = default)
    {
        var (results, chosen) = (await OpenAsync(run, cancellationToken).ConfigureAwait(false), options ?? new());
        if (
            chosen.Objective is null
            && results.Info.RankBy == RankMeasure.Energy
            && results.Models.Any(row => row.EnergyWeighted is not null)
        )
        {
            chosen = chosen with { Objective = BlendObjective.Energy };
        }

        var walk = await Task.Run(() => BlendWalk.RunAsync(results.Stored, chosen, cancellationToken), cancellationToken)
            .ConfigureAwait(false);
        return new Blend(walk, chosen);
    }

    /// <summary>Removes old runs, and every blob that no remaining run needs. It is safe while others submit and score.</summary>
    /// <exception cref="BadInputException">The options hold no usable rule.</exception>
    public async Task<PruneResult> PruneAsync(PruneOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        var rules = new PruneRules(options.KeepLast, options.OlderThan, options.DryRun, options.Waiting)
        {
            ScoresOlderThan = options.ScoresOlderThan,
        };
        var pruned = await new Pruner(Backend, rules, _time).RunAsync(cancellationToken).ConfigureAwait(false);
        return new PruneResult(pruned.Removed, pruned.Kept, pruned.Blobs, pruned.Bytes) { Periods = pruned.Periods };
    }

    /// <summary>Lets go of the silo or the cluster. A cluster's runs go on.</summary>
    public ValueTask DisposeAsync() => Backend.DisposeAsync();

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => Task.Run(() => DisposeAsync().AsTask()).GetAwaiter().GetResult();
}
