namespace GotEval.Input.Periods;

/// <summary>Numbered weeks that start on any day. Week 1 is the first with four days in its year, as in ISO 8601 and at the CDC.</summary>
internal static class Weeks
{
    public static DateTime StartOf(DateTime time, DayOfWeek start) => time.Date.AddDays(-((time.DayOfWeek - start + 7) % 7));

    public static DateTime FirstDay(WrittenPeriod week, DayOfWeek start) =>
        StartOf(new DateTime(week.First, 1, 4), start).AddDays(7 * (week.Second - 1));

    public static WrittenPeriod Of(DateTime day, DayOfWeek start)
    {
        var fourth = StartOf(day, start).AddDays(3);
        return new(PeriodKind.Week, fourth.Year, ((fourth.DayOfYear - 1) / 7) + 1);
    }

    /// <summary>One day of a week. Week 53 of a year that has none stays as it is.</summary>
    public static WrittenPeriod DayOf(WrittenPeriod week, DayOfWeek day, DayOfWeek start) =>
        FirstDay(week, start) is var first && Of(first, start) == week ? WrittenPeriod.Of(first.AddDays((day - start + 7) % 7)) : week;
}
