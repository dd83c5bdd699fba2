namespace GotEval.Contracts;

/// <summary>A run's state, settings and counts. It is what <c>run.json</c> holds.</summary>
/// <param name="Id">The run's id.</param>
public sealed record RunInfo(RunId Id)
{
    /// <summary>Where the run stands.</summary>
    public RunState State { get; init; }

    /// <summary>Why it failed.</summary>
    public string? Error { get; init; }

    /// <summary>The run that this one re-evaluates.</summary>
    public RunId? Parent { get; init; }

    /// <summary>The schedule that started it, or its parent.</summary>
    public string? Schedule { get; init; }

    /// <summary>The occurrence of that schedule, in the schedule's zone.</summary>
    public DateTimeOffset? ScheduledFor { get; init; }

    /// <summary>When it was submitted.</summary>
    public DateTimeOffset Created { get; init; }

    /// <summary>When it last made progress, or ended.</summary>
    public DateTimeOffset Updated { get; init; }

    /// <summary>The number of cells.</summary>
    public long Cells { get; init; }

    /// <summary>The cells that this run has worked out itself so far.</summary>
    public long Solved { get; init; }

    /// <summary>The cells whose stored results it has taken over so far.</summary>
    public long Reused { get; init; }

    /// <summary>The number of cells with each status, once completed.</summary>
    public IReadOnlyDictionary<CellStatus, long> Statuses { get; init; } = new Dictionary<CellStatus, long>();

    /// <summary>The limit that was set on each period's weighted score.</summary>
    public double? FailAbove { get; init; }

    /// <summary>Whether some period's weighted score is above that limit, once completed.</summary>
    public bool ThresholdCrossed { get; init; }

    /// <summary>Products and periods that have actuals and no forecast. They make no cell.</summary>
    public long ActualsWithoutForecast { get; init; }

    /// <summary>Absent forecast rows, over all cells.</summary>
    public long MissingLocales { get; init; }

    /// <summary>Locales left out for an unknown value, over all cells.</summary>
    public long UnknownLocales { get; init; }

    /// <summary>Negative values taken as zero, over all cells.</summary>
    public long Clipped { get; init; }

    /// <summary>The number of locales.</summary>
    public int Locales { get; init; }

    /// <summary>The unit of the scores, such as <c>km</c>; empty when it is not known.</summary>
    public string Unit { get; init; } = "";

    /// <summary>The cost scale that was used, once completed.</summary>
    public double? CostScale { get; init; }

    /// <summary>How cells were scored.</summary>
    public ScoreSettings Settings { get; init; } = new();

    /// <summary>How the files were read.</summary>
    public InputOptions InputOptions { get; init; } = new();

    /// <summary>The files, with their hashes. For a re-evaluation, the corrections.</summary>
    public InputSummary Input { get; init; } = new([], 0, 0, []);

    /// <summary>Stored results that were found damaged and computed again.</summary>
    public IReadOnlyList<string> Repaired { get; init; } = [];

    /// <summary>The version of GotEval that submitted the run.</summary>
    public string Version { get; init; } = "";

    internal bool HasEnded => State is not (RunState.Running or RunState.Interrupted);
}
