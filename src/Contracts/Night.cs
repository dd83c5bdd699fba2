namespace GotEval.Contracts;

/// <summary>A run as its scorecard remembers it, even after the run has been pruned.</summary>
/// <param name="Run">The run.</param>
/// <param name="Date">The date that it was scheduled for. Without a schedule, that of its last period with actuals.</param>
/// <param name="State">Completed or failed.</param>
public sealed record Night(RunId Run, DateOnly Date, RunState State)
{
    /// <summary>The run that read the night's files. It differs from <see cref="Run"/> for a correction.</summary>
    public RunId Origin { get; init; } = Run;

    /// <summary>Whether it is no correction, and only joins the rows of <see cref="Origin"/> with those that the scorecard held.</summary>
    public bool Merged { get; init; }

    /// <summary>The occurrence of the schedule, in the schedule's zone.</summary>
    public DateTimeOffset? ScheduledFor { get; init; }

    /// <summary>When the scorecard took it in.</summary>
    public DateTimeOffset Ended { get; init; }

    /// <summary>Its last period with actuals.</summary>
    public Period? LastPeriod { get; init; }

    /// <summary>How many periods the scorecard gained by it.</summary>
    public int NewPeriods { get; init; }

    /// <summary>Why it failed.</summary>
    public string? Error { get; init; }

    /// <summary>What was wrong when it ended, with the figures of that time.</summary>
    public IReadOnlyList<Alert> Alerts { get; init; } = [];

    /// <summary>Sentences on anything unusual in how the scorecard took it in.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
