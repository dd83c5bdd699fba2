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
    public double? FailAbove
    {
        get => Terms.FailAbove;
        init => Terms = Terms with { FailAbove = value };
    }

    /// <summary>Crosses the threshold when a model's scores cover less than this share of its actual demand in a period.</summary>
    public double? FailCoverage
    {
        get => Terms.FailCoverage;
        init => Terms = Terms with { FailCoverage = value };
    }

    /// <summary>What the threshold on coverage divides by. Null takes the demand in the model's own cells.</summary>
    public CoverageBasis? CoverageOf
    {
        get => Terms.CoverageOf;
        init => Terms = Terms with { CoverageOf = value };
    }

    /// <summary>The only models that are held to the thresholds. One that skips a period with actuals crosses them.</summary>
    public IReadOnlyList<string> FailModels
    {
        get => Terms.FailModels;
        init => Terms = Terms with { FailModels = value };
    }

    /// <summary>The measure by which models are ranked.</summary>
    public RankMeasure? RankBy
    {
        get => Terms.RankBy;
        init => Terms = Terms with { RankBy = value };
    }

    /// <summary>The column of the product table by which results are grouped.</summary>
    public string? GroupBy
    {
        get => Terms.GroupBy;
        init => Terms = Terms with { GroupBy = value };
    }

    /// <summary>Whether some period crosses a threshold, once completed.</summary>
    public bool ThresholdCrossed { get; init; }

    /// <summary>Which thresholds: <c>fail_above</c>, <c>fail_coverage</c> or <c>fail_models</c>.</summary>
    public IReadOnlyList<string> Crossed { get; init; } = [];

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

    /// <summary>The scorecard that it feeds.</summary>
    public string? Scorecard { get; init; }

    /// <summary>For a re-evaluation, the first run of its chain: the one that read the files.</summary>
    public RunId? Origin { get; init; }

    /// <summary>The run that started this one, to finish its own change of a scorecard.</summary>
    public RunId? PartOf { get; init; }

    /// <summary>Whether it re-evaluates a run under other settings. It then enters no scorecard and no history.</summary>
    public bool WhatIf { get; init; }

    /// <summary>What is wrong with it, once it has ended. All but a failure and a threshold take a scorecard to tell.</summary>
    public IReadOnlyList<AlertKind> Alerts
    {
        get =>
            [
                .. Enum.GetValues<AlertKind>()
                    .Where(kind =>
                        kind switch
                        {
                            AlertKind.Failed => State == RunState.Failed,
                            AlertKind.AboveThreshold => ThresholdCrossed,
                            _ => field.Contains(kind),
                        }
                    ),
            ];
        init => field = value ?? [];
    } = [];

    /// <summary>The first release had no scorecards, so there the schedule stands for one.</summary>
    internal string? FedScorecard => Scorecard ?? Schedule;

    internal bool HasEnded => State is not (RunState.Running or RunState.Interrupted);

    internal RunTerms Terms { get; init; } = RunTerms.None;
}
