using GotEval.Contracts;

namespace GotEval.Running.Pruning;

/// <summary>Applies the rules of <see cref="PruneRules"/> to runs.</summary>
internal static class Retention
{
    /// <param name="newestFirst">All runs.</param>
    /// <param name="latest">Each scorecard's run for its latest date.</param>
    /// <param name="options">The rules.</param>
    /// <param name="now">The time from which ages count.</param>
    public static IEnumerable<RunInfo> Expired(
        List<RunInfo> newestFirst,
        IReadOnlySet<RunId> latest,
        PruneRules options,
        DateTimeOffset now
    )
    {
        var feeding = newestFirst.FindAll(run => run is { HasEnded: false, Scorecard: not null });
        var newerCompleted = 0;
        foreach (var run in options.RemovesRuns ? newestFirst : [])
        {
            if (
                run.HasEnded
                && !latest.Contains(run.Id)
                && !feeding.Exists(unfinished => MayNeed(unfinished, run))
                && newerCompleted >= (options.KeepLast ?? 0)
                && (options.OlderThan is not { } age || now - run.Created >= age)
            )
            {
                yield return run;
            }

            newerCompleted += run is { State: RunState.Completed, PartOf: null } ? 1 : 0;
        }
    }

    /// <summary>An unfinished correction may have rows for any run of its scorecard, and a night may have had itself corrected.</summary>
    private static bool MayNeed(RunInfo unfinished, RunInfo run) =>
        unfinished.Scorecard == run.FedScorecard && (unfinished.Parent is not null || run.Origin == unfinished.Id);
}
