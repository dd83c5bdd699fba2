using System.Text.Json.Serialization;

namespace GotEval.Contracts;

/// <summary>Scores files of the inbox at set times. Its paths may hold placeholders such as {date}, {date-1} and {date:yyyyMMdd}.</summary>
/// <param name="Name">Up to 50 letters, digits, dots, dashes and underscores.</param>
/// <param name="Cron">When to start: minute, hour, day of the month, month and day of the week.</param>
public sealed record Schedule(string Name, string Cron) : InboxTables
{
    /// <summary>The zone of the cron expression and the placeholders, such as Europe/Berlin.</summary>
    public string TimeZone { get; init; } = "UTC";

    /// <summary>How to read the tables.</summary>
    public InputOptions InputOptions { get; init; } = new();

    /// <summary>How to score.</summary>
    public ScoreSettings Settings { get; init; } = new();

    /// <summary>Marks a run in which a period's weighted score is above this.</summary>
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

    /// <summary>How long an occurrence waits for missing files before it fails.</summary>
    [JsonConverter(typeof(Duration))]
    public TimeSpan? WaitForFiles { get; init; }

    /// <summary>Also reads the files that the placeholders name for this many days before, where they exist.</summary>
    [JsonConverter(typeof(Duration))]
    public TimeSpan? LookBack { get; init; }

    internal RunTerms Terms { get; init; } = RunTerms.None;
}
