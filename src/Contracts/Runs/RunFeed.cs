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

    /// <summary>Earlier occurrences that failed or were missed, and whose files it has all read.</summary>
    public IReadOnlyList<DateTimeOffset> MadeUp { get; init; } = [];

    /// <summary>Under a look-back, the name of what the night has read.</summary>
    public string? Reading { get; init; }

    /// <summary>Only in a look-back of an earlier release: the first day for which the run has surely read all files.</summary>
    public DateOnly? WholeFrom { get; init; }

    /// <summary>Periods that have actuals on the scorecard, so that a product with none sold nothing, whatever the run itself has.</summary>
    public IReadOnlyList<Period> WithActuals { get; init; } = [];

    /// <summary>The correction that it withdraws.</summary>
    public RunId? Undoes { get; init; }

    /// <summary>Whether it gives the scorecard back the cells that an earlier release lost.</summary>
    public bool Recovers { get; init; }
}

internal sealed record MissedNights(DateTimeOffset First, DateTimeOffset Last, int Count)
{
    /// <summary>Each of the latest of them. An earlier release did not list them.</summary>
    public IReadOnlyList<DateTimeOffset> Times { get; init; } = [];
}
