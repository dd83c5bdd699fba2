using GotEval.Contracts;

namespace GotEval.Client;

/// <summary>Polls a run's grain until it stops working. Each poll also revives a grain that died with its silo.</summary>
internal static class RunFollower
{
    private static readonly TimeSpan PollWait = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan PauseAfterFault = TimeSpan.FromSeconds(1);

    /// <returns>Why the run failed, if the grain knows.</returns>
    public static async Task<string?> FollowAsync(Backend backend, RunInfo run, IProgress<RunInfo>? progress, CancellationToken cancellationToken)
    {
        while (true)
        {
            var seen = await TryAdvanceAsync(backend, run.Id, PollWait, cancellationToken).ConfigureAwait(false);
            if (seen is { HasEnded: true })
            {
                return seen.Error;
            }

            run = seen is null ? run with { State = RunState.Interrupted } : run with { State = RunState.Running, Solved = seen.Solved, Reused = seen.Reused };
            progress?.Report(run);
            if (seen is null)
            {
                await Task.Delay(PauseAfterFault, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    /// <returns>Null when the grain cannot be reached just now.</returns>
    public static async Task<RunProgress?> TryAdvanceAsync(Backend backend, RunId run, TimeSpan wait, CancellationToken cancellationToken)
    {
        var grains = await backend.ConnectAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            return await grains.GetGrain<IRunGrain>(run.ToString()).Advance(wait).WaitAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (error is OrleansException or TimeoutException or OperationCanceledException && !cancellationToken.IsCancellationRequested)
        {
            return null;
        }
    }
}
