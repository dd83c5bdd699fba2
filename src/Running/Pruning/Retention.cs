using GotEval.Contracts;

namespace GotEval.Running.Pruning;

/// <summary>Applies the rules of <see cref="PruneRules"/> to runs.</summary>
internal static class Retention
{
    /// <param name="newestFirst">All runs.</param>
    /// <param name="schedules">The names of the schedules that exist.</param>
    /// <param name="options">The rules.</param>
    /// <param name="now">The time from which ages count.</param>
    public static IEnumerable<RunInfo> Expired(
        IEnumerable<RunInfo> newestFirst,
        IEnumerable<string> schedules,
        PruneRules options,
        DateTimeOffset now
    )
    {
        var withoutResult = schedules.ToHashSet();
        var newerCompleted = 0;
        foreach (var run in newestFirst)
        {
            var completed = run.State == RunState.Completed;
            var isLatestOfSchedule = completed && run.Schedule is { } schedule && withoutResult.Remove(schedule);
            if (
                run.HasEnded
                && !isLatestOfSchedule
                && newerCompleted >= (options.KeepLast ?? 0)
                && (options.OlderThan is not { } age || now - run.Created >= age)
            )
            {
                yield return run;
            }

            newerCompleted += completed ? 1 : 0;
        }
    }
}
