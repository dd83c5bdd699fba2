namespace GotEval.Input.Periods;

/// <summary>How long some periods are, as their labels say or as the spacing of their dates suggests.</summary>
/// <param name="Step">Null for a lone date, which could stand for any length.</param>
/// <param name="IsNamed">Whether the labels say so themselves, as <c>2025-W03</c> does.</param>
/// <param name="Times">The start or date of each, ascending.</param>
internal sealed record Cadence(PeriodStep? Step, bool IsNamed, DateTime[] Times)
{
    /// <summary>Null if no label is on the calendar.</summary>
    public static Cadence? Of(IEnumerable<string> labels, DayOfWeek weekStart)
    {
        var periods = labels.Distinct().Select(PeriodText.Parse).Where(period => period.Start(weekStart) is not null).ToList();
        var times = periods.Select(period => period.Start(weekStart)!.Value).Distinct().Order().ToArray();
        var named = periods.Max(period => period.NamedStep);
        return times.Length == 0 ? null : new(named ?? Spacing(times), named is not null, times);
    }

    private static PeriodStep? Spacing(DateTime[] times) =>
        times.Length < 2 ? null
        : times.DistinctBy(time => time.Date).Count() < times.Length ? PeriodStep.Hour
        : times.All(time => time.Day == times[0].Day) || times.All(CoarsePeriods.IsMonthEnd) ? MonthsApart(times)
        : times.All(time => time.DayOfWeek == times[0].DayOfWeek) ? PeriodStep.Week
        : PeriodStep.Day;

    private static PeriodStep MonthsApart(DateTime[] times) =>
        times.All(time => time.Month == times[0].Month) ? PeriodStep.Year
        : times.All(time => time.Month % 3 == times[0].Month % 3) ? PeriodStep.Quarter
        : PeriodStep.Month;
}
