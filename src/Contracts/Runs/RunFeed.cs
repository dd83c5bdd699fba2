namespace GotEval.Contracts.Runs;

/// <summary>What a scorecard must know of a run besides its scores.</summary>
internal sealed record RunFeed
{
    /// <summary>The name of the run's stored corrections, if it has any.</summary>
    public string? Amendments { get; init; }

    /// <summary>The run that made this one as a part of its own change, and alone may enter it.</summary>
    public RunId? Leader { get; init; }

    /// <summary>The occurrences of its schedule that passed with no run just before it.</summary>
    public MissedNights? Missed { get; init; }

    /// <summary>Under a look-back, the first day for which the run has surely read all files.</summary>
    public DateOnly? WholeFrom { get; init; }
}

internal sealed record MissedNights(DateTimeOffset First, DateTimeOffset Last, int Count);
