using GotEval.Contracts;

namespace GotEval.Silo.Api.Requests;

/// <summary>A request to score. Its tables are paths in the inbox, or uploads in a form.</summary>
internal record SubmissionBody : InboxTables
{
    /// <summary>How to read the tables.</summary>
    public InputOptions InputOptions { get; init; } = new();

    /// <summary>How to score.</summary>
    public ScoreSettings Settings { get; init; } = new();

    /// <summary>Marks the run when a period's weighted score is above this.</summary>
    public double? FailAbove
    {
        get => Terms.FailAbove;
        init => Terms = Terms with { FailAbove = value };
    }

    /// <summary>Marks the run when a model's scores cover less than this share of its actual demand in a period.</summary>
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

    /// <summary>The only models that are held to the thresholds.</summary>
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

    internal RunTerms Terms { get; init; } = RunTerms.None;
}

/// <summary>A request to score, which may build on an earlier run.</summary>
internal sealed record RunBody : SubmissionBody
{
    /// <summary>A run id, or latest, whose unchanged cells are reused.</summary>
    public string? ReuseFrom { get; init; }

    /// <summary>The scorecard that the run feeds.</summary>
    public string? Scorecard { get; init; }
}

/// <summary>What to score, and when. Its paths may hold date placeholders.</summary>
internal sealed record ScheduleBody : SubmissionBody
{
    /// <summary>The name in the route. It is allowed here so that a schedule can be sent back as it was read.</summary>
    public string? Name { get; init; }

    /// <summary>Minute, hour, day of the month, month and day of the week.</summary>
    public string Cron { get; init; } = "";

    /// <summary>The zone of the cron expression and the placeholders.</summary>
    public string TimeZone { get; init; } = "UTC";

    /// <summary>How long an occurrence waits for missing files, such as 4h.</summary>
    public string? WaitForFiles { get; init; }

    /// <summary>For how long before to read the files that the placeholders name, such as 35d.</summary>
    public string? LookBack { get; init; }
}

/// <summary>Changes to a run. Whatever is left out stays as it was.</summary>
internal sealed record ReevaluationBody
{
    /// <summary>Corrected or late forecasts.</summary>
    public IReadOnlyList<string> Forecasts { get; init; } = [];

    /// <summary>Corrected or late actuals.</summary>
    public IReadOnlyList<string> Actuals { get; init; } = [];

    /// <summary>Corrections that hold both forecasts and actuals.</summary>
    public IReadOnlyList<string> Data { get; init; } = [];

    /// <summary>Weights and groups of products, in place of the run's.</summary>
    public IReadOnlyList<string> ProductTable { get; init; } = [];

    /// <summary>Products to solve again even if unchanged.</summary>
    public IReadOnlyList<string> Products { get; init; } = [];

    /// <summary>Periods to solve again even if unchanged.</summary>
    public IReadOnlyList<string> Periods { get; init; } = [];

    /// <summary>How to read the corrections.</summary>
    public InputOptions InputOptions { get; init; } = new();

    /// <summary>How to score.</summary>
    public ScoreSettings Settings { get; init; } = new();

    /// <summary>Marks the run when a period's weighted score is above this.</summary>
    public double? FailAbove
    {
        get => Terms.FailAbove;
        init => Terms = Terms with { FailAbove = value };
    }

    /// <summary>Marks the run when a model's scores cover less than this share of its actual demand in a period.</summary>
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

    /// <summary>The only models that are held to the thresholds.</summary>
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

    internal RunTerms Terms { get; init; } = RunTerms.None;
}
