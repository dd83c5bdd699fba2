using System.Diagnostics;
using GotEval.Contracts;
using GotEval.Storage;

namespace GotEval.Running.Runs;

/// <summary>Polls a run's grain until it stops working. Each poll also revives a grain that died with its silo.</summary>
internal static class RunFollower
{
    private static readonly TimeSpan PollWait = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan PauseAfterFault = TimeSpan.FromSeconds(1);

    /// <summary>A frozen silo is replaced well before a call to it times out.</summary>
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(10);

    /// <summary>Long enough for a whole cluster to restart.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    /// <returns>Why the run failed, if the grain knows.</returns>
    /// <exception cref="TimeoutException">No silo answers. The run stays as it is.</exception>
    public static async Task<string?> FollowAsync(
        Backend backend,
        RunInfo run,
        IProgress<RunInfo>? progress,
        CancellationToken cancellationToken
    )
    {
        var isRepair = run.HasEnded;
        var silence = Stopwatch.StartNew();
        while (true)
        {
            var seen = await TryAdvanceAsync(backend, run.Id, PollWait, cancellationToken).ConfigureAwait(false);
            if (seen is { HasEnded: true })
            {
                return seen.Error;
            }

            run = seen is null
                ? run with
                {
                    State = RunState.Interrupted,
                }
                : run with
                {
                    State = RunState.Running,
                    Solved = seen.Solved,
                    Reused = seen.Reused,
                };
            progress?.Report(run);
            if (seen is not null)
            {
                silence.Restart();
                continue;
            }

            // With no silo to ask, only the record can tell that the run was cancelled, or finished just before they stopped.
            if (!isRepair && await HasEndedAsync(backend, run.Id, cancellationToken).ConfigureAwait(false))
            {
                return null;
            }

            if (silence.Elapsed > Patience)
            {
                throw new TimeoutException(
                    $"No silo has answered for {Patience.TotalMinutes} minutes. "
                        + $"Run {run.Id} goes on when one starts, and `goteval wait {run.Id}` then fetches its results."
                );
            }

            await Task.Delay(PauseAfterFault, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <returns>Null when the grain cannot be reached just now.</returns>
    /// <exception cref="TimeoutException">No silo could be found in the first place.</exception>
    public static async Task<RunProgress?> TryAdvanceAsync(Backend backend, RunId run, TimeSpan wait, CancellationToken cancellationToken)
    {
        var grains = await backend.ConnectAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            return await grains
                .GetGrain<IRunGrain>(run.ToString())
                .Advance(wait)
                .WaitAsync(wait + ReplyTimeout, cancellationToken)
                .ConfigureAwait(false);
        }
        catch (Exception error)
            when (error is OrleansException or TimeoutException or OperationCanceledException && !cancellationToken.IsCancellationRequested)
        {
            return null;
        }
    }

    private static async Task<bool> HasEndedAsync(Backend backend, RunId run, CancellationToken cancellationToken)
    {
        try
        {
            return await new RunStore(backend.Blobs).FindAsync(run, cancellationToken).ConfigureAwait(false) is not { HasEnded: false };
        }
        catch (IOException)
        {
            // The store is away too, which may be why no silo answers.
            return false;
        }
    }
}
