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
    public double? FailAbove { get; init; }
}
