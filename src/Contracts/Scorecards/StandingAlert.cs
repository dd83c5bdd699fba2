namespace GotEval.Contracts.Scorecards;

/// <summary>An alert whose cause has not gone, with what that cause is: findings in periods, nights that brought nothing, or a file.</summary>
internal sealed record StandingAlert(Alert Alert)
{
    /// <summary>The one that its message tells of comes first.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>The thresholds that those were held to.</summary>
    public RunTerms Terms { get; init; } = RunTerms.None;

    /// <summary>The occurrences of the schedule that have yet to be made up for, oldest first.</summary>
    public IReadOnlyList<DateTimeOffset> Nights { get; init; } = [];

    /// <summary>Why those failed.</summary>
    public string? Error { get; init; }

    /// <summary>The key and version of a bad file.</summary>
    public string? File { get; init; }

    /// <summary>Whether a schedule's night raised it.</summary>
    public bool IsScheduled { get; init; }

    /// <summary>Whether its periods are pools, which rows cannot correct.</summary>
    public bool IsPooled { get; init; }

    /// <summary>A dismissed alert is remembered while its cause lasts, so that the same cause does not raise it again.</summary>
    public bool IsDismissed { get; init; }
}

/// <summary>One thing that is wrong with one period.</summary>
/// <param name="Kind">The alert that it raises.</param>
/// <param name="Period">The period.</param>
/// <param name="Message">The sentence, with the figures.</param>
internal sealed record Finding(AlertKind Kind, Period Period, string Message)
{
    /// <summary>The model and horizon, if it is about one.</summary>
    public Series? Series { get; init; }

    /// <summary>Of two findings of one kind in one period, that with the higher is told.</summary>
    public double Weight { get; init; }

    /// <summary>The score that was worse than usual.</summary>
    public double? Score { get; init; }

    /// <summary>How many rows the period had before it lost most of them.</summary>
    public long? RowsBefore { get; init; }

    /// <summary>What it is about, whatever its figures.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public (AlertKind, Period, Series?) Key => (Kind, Period, Series);
}
