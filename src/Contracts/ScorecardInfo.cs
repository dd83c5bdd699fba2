namespace GotEval.Contracts;

/// <summary>Where a scorecard stands.</summary>
/// <param name="Name">Its name, which is that of the schedule that feeds it, if one does.</param>
public sealed record ScorecardInfo(string Name)
{
    /// <summary>The newest run for the latest date. Null before the first has ended.</summary>
    public Night? LastNight { get; init; }

    /// <summary>What is wrong now, newest first: the alerts whose causes stand, with their current figures.</summary>
    public IReadOnlyList<Alert> Alerts { get; init; } = [];

    /// <summary>The number of periods that have scores.</summary>
    public int Periods { get; init; }

    /// <summary>The first of them.</summary>
    public Period? FirstPeriod { get; init; }

    /// <summary>The last of them.</summary>
    public Period? LastPeriod { get; init; }

    /// <summary>The unit of the last period's scores.</summary>
    public string Unit { get; init; } = "";

    /// <summary>How the last period was scored.</summary>
    public ScoreSettings Settings { get; init; } = new();

    /// <summary>The number of corrected rows that still hold.</summary>
    public long CorrectedRows { get; init; }

    /// <summary>When it last changed. Null before its first run has ended.</summary>
    public DateTimeOffset? Updated { get; init; }

    /// <summary>Why its record cannot be read. Only a listing gives such a scorecard.</summary>
    public string? Error { get; init; }
}
