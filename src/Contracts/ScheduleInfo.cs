namespace GotEval.Contracts;

/// <summary>A schedule, with its next time and its last outcome.</summary>
/// <param name="Schedule">What it scores, and when.</param>
/// <param name="Next">
/// The next occurrence to start, in the schedule's zone. It is in the past while it waits for files, a server or the run before it.
/// </param>
/// <param name="LastRun">The run that it started last. Null before the first, and once that run has been pruned.</param>
public sealed record ScheduleInfo(Schedule Schedule, DateTimeOffset? Next, RunInfo? LastRun)
{
    /// <summary>The files that the next occurrence waits for, and until when. Null unless it is due and waits.</summary>
    public FileWait? Waiting { get; init; }
}
