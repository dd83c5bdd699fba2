namespace GotEval.Contracts;

/// <summary>Something that went wrong with a night of a scorecard.</summary>
/// <param name="Id">The same wherever and however often the alert is shown or sent.</param>
/// <param name="Kind">What went wrong.</param>
/// <param name="Message">The same for people, with the figures.</param>
public sealed record Alert(string Id, AlertKind Kind, string Message)
{
    /// <summary>The run that raised it. Null while a night is overdue.</summary>
    public RunId? Run { get; init; }

    /// <summary>The date of the night.</summary>
    public DateOnly Date { get; init; }

    /// <summary>When it was raised.</summary>
    public DateTimeOffset Raised { get; init; }

    /// <summary>The period that it is about, if it is about one.</summary>
    public Period? Period { get; init; }

    /// <summary>The model that it is about, if it is about one.</summary>
    public string? Model { get; init; }

    /// <summary>That model's horizon, if it is about one.</summary>
    public string? Horizon { get; init; }

    /// <summary>What settles it, with the command. Null once it no longer stands.</summary>
    public string? Remedy { get; init; }
}

/// <summary>What can go wrong with a night.</summary>
public enum AlertKind
{
    /// <summary>The run failed.</summary>
    Failed,

    /// <summary>An occurrence of the schedule passed with no run, or its files never came.</summary>
    Missed,

    /// <summary>A period has far fewer actuals than usual, as when a file is cut off.</summary>
    FewActuals,

    /// <summary>The night brought no period that the scorecard lacked, as when a file is stale.</summary>
    NoNewPeriod,

    /// <summary>One of the run's thresholds is crossed.</summary>
    AboveThreshold,

    /// <summary>A model scored worse than the scorecard's own past can explain.</summary>
    WorseThanUsual,

    /// <summary>A model's scores cover less of a period's demand than usual, as when it loses some products.</summary>
    FewForecasts,

    /// <summary>A period that a failed or missed night should have brought is still absent.</summary>
    MissingPeriod,

    /// <summary>Some rows are not in the scores: their file is bad, or the rows that they would join have been pruned.</summary>
    RowsLeftOut,
}
