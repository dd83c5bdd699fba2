namespace GotEval.Input.Periods;

/// <summary>How long a period is, from short to long.</summary>
internal enum PeriodStep
{
    /// <summary>Anything shorter than a day.</summary>
    Hour,
    Day,
    Week,
    Month,
    Quarter,
    Year,
}

/// <summary>The calendar's arithmetic for each <see cref="PeriodStep"/>.</summary>
internal static class PeriodSteps
{
    public static string Noun(this PeriodStep step) => step.ToString().ToLowerInvariant();

    /// <summary>The usual length, for comparing amounts.</summary>
    public static double Days(this PeriodStep step) =>
        step switch
        {
            PeriodStep.Hour => 1.0 / 24,
            PeriodStep.Day => 1,
            PeriodStep.Week => 7,
            _ => step.Months() * 365.25 / 12,
        };

    /// <summary>The start of the period that holds a time. A time of day is its own.</summary>
    public static DateTime StartOf(this PeriodStep step, DateTime time, DayOfWeek weekStart) =>
        step switch
        {
            PeriodStep.Hour => time,
            PeriodStep.Day => time.Date,
            PeriodStep.Week => Weeks.StartOf(time, weekStart),
            _ => new DateTime(time.Year, time.Month - ((time.Month - 1) % step.Months()), 1),
        };

    public static DateTime Add(this PeriodStep step, DateTime time, int count) =>
        step < PeriodStep.Month ? time.AddDays(step.Days() * count) : time.AddMonths(step.Months() * count);

    /// <summary>How many calendar months, quarters or years lie between two times.</summary>
    public static int Between(this PeriodStep step, DateTime from, DateTime to) =>
        (((to.Year * 12) + to.Month - 1) / step.Months()) - (((from.Year * 12) + from.Month - 1) / step.Months());

    private static int Months(this PeriodStep step) =>
        step == PeriodStep.Year ? 12
        : step == PeriodStep.Quarter ? 3
        : 1;
}
