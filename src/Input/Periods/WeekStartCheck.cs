using GotEval.Input.Fields;

namespace GotEval.Input.Periods;

/// <summary>A Sunday ends its ISO week but starts the CDC's, so numbered weeks beside weekend dates can join one week off.</summary>
internal static class WeekStartCheck
{
    /// <summary>Refuses such weeks, unless both calendars agree on them or ISO's clearly fits the dates better.</summary>
    public static void Run(
        IReadOnlyList<PeriodColumn> columns,
        IReadOnlyList<WrittenPeriod> standing,
        List<DateTime> days,
        CalendarOptions options
    )
    {
        var weekday = days[0].DayOfWeek;
        if (options.HasWeekStart || weekday is not (DayOfWeek.Saturday or DayOfWeek.Sunday))
        {
            return;
        }

        var weeks = columns
            .SelectMany(column => column.Written)
            .Concat(standing)
            .Where(period => period.Kind == PeriodKind.Week)
            .Distinct()
            .ToList();
        var dates = days.Select(WrittenPeriod.Of).ToHashSet();
        if (
            weeks.Find(week => Iso(week) != FromSunday(week)) is { Kind: PeriodKind.Week } example
            && Joined(FromSunday) is var joined and > 0
            && joined >= Joined(Iso)
        )
        {
            var file = (columns.FirstOrDefault(column => column.Written.Contains(example)) ?? columns[0]).File;
            throw file.Error(
                $"week {example.Second} of {example.First} is {Show(FromSunday(example))} if weeks start on Sunday, "
                    + $"and {Show(Iso(example))} in ISO 8601. Give --week-start sunday or --week-start monday."
            );
        }

        WrittenPeriod Iso(WrittenPeriod week) => Weeks.DayOf(week, weekday, DayOfWeek.Monday);
        WrittenPeriod FromSunday(WrittenPeriod week) => Weeks.DayOf(week, weekday, DayOfWeek.Sunday);
        int Joined(Func<WrittenPeriod, WrittenPeriod> dayOf) => weeks.Select(dayOf).Count(dates.Contains);
        static string Show(WrittenPeriod day) => day.IsRealDate ? FieldText.Of(day.Local) : "no date";
    }

    /// <summary>What to add to the note on how weeks were matched.</summary>
    public static string Hint(DayOfWeek weekday, CalendarOptions options) =>
        weekday == DayOfWeek.Sunday && !options.HasWeekStart ? " If weeks start on Sunday, give --week-start sunday." : "";
}
