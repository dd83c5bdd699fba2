using GotEval.Input.Tables;

namespace GotEval.Input.Periods;

/// <summary>Joins files that name weeks, months or quarters with files that give one date for each.</summary>
internal sealed class CoarsePeriods
{
    private readonly IReadOnlyList<PeriodColumn> _columns;
    private readonly IReadOnlyList<WrittenPeriod> _standing;

    private CoarsePeriods(IReadOnlyList<PeriodColumn> columns, IReadOnlyList<WrittenPeriod> standing) =>
        (_columns, _standing) = (columns, standing);

    /// <summary>Rewrites one side as the other. Dates win, unless the run that is being corrected has the named periods.</summary>
    public static void Align(
        IReadOnlyList<PeriodColumn> columns,
        IReadOnlyList<WrittenPeriod> standing,
        CalendarOptions options,
        ProblemList problems
    )
    {
        var periods = new CoarsePeriods(columns, standing);
        if (periods.DaysBeside(PeriodKind.Week, days => days.All(day => day.DayOfWeek == days[0].DayOfWeek)) is { } weekly)
        {
            problems.Attempt(() => WeekStartCheck.Run(columns, standing, weekly, options));
            var (weekday, start) = (weekly[0].DayOfWeek, options.WeekStart);
            var note =
                start == DayOfWeek.Monday
                    ? $"each ISO week is matched with its {weekday}."
                    : $"each week from {start} is matched with its {weekday}.";
            periods.Rewrite(
                PeriodKind.Week,
                note + WeekStartCheck.Hint(weekday, options),
                day => Weeks.Of(day, start),
                week => Weeks.DayOf(week, weekday, start)
            );
        }

        periods.AlignEnds(PeriodKind.Month, PeriodStep.Month, day => day.Month);
        periods.AlignEnds(PeriodKind.Quarter, PeriodStep.Quarter, day => (day.Month + 2) / 3);
    }

    public static bool IsMonthEnd(DateTime day) => day.Day == DateTime.DaysInMonth(day.Year, day.Month);

    private void AlignEnds(PeriodKind kind, PeriodStep step, Func<DateTime, int> number)
    {
        if (DaysBeside(kind, days => days.All(IsFirst) || days.All(day => IsFirst(day.AddDays(1)))) is [var example, ..])
        {
            Rewrite(
                kind,
                $"each {step.Noun()} is matched with its {(IsFirst(example) ? "first" : "last")} day.",
                day => new(kind, day.Year, number(day)),
                period =>
                    WrittenPeriod.Of(
                        IsFirst(example) ? period.Start(default)!.Value : step.Add(period.Start(default)!.Value, 1).AddDays(-1)
                    )
            );
        }

        bool IsFirst(DateTime day) => step.StartOf(day, default) == day;
    }

    /// <summary>The dates, if there are periods of this kind and the dates are regular. Cutoffs may fall anywhere.</summary>
    private List<DateTime>? DaysBeside(PeriodKind kind, Func<List<DateTime>, bool> areRegular)
    {
        var all = _columns.SelectMany(column => column.Written).Concat(_standing);
        var targets = _columns.SelectMany(column => column.Targets.Select(i => column.Written[i])).Concat(_standing);
        return !all.Any(period => period.Kind == kind)
            ? null
            : new[] { all, targets }
                .Select(periods => periods.Where(period => period.IsRealDate).Select(period => period.Local).ToList())
                .FirstOrDefault(days => days.Count > 0 && days.All(day => day.TimeOfDay == TimeSpan.Zero) && areRegular(days));
    }

    private void Rewrite(PeriodKind coarse, string note, Func<DateTime, WrittenPeriod> widen, Func<WrittenPeriod, WrittenPeriod> narrow)
    {
        var keepCoarse = _standing.Any(period => period.Kind == coarse);
        foreach (var column in _columns.Where(column => column.Written.Any(IsRewritten)))
        {
            column.Written = Array.ConvertAll(column.Written, period => !IsRewritten(period) ? period
                : keepCoarse ? widen(period.Local)
                : narrow(period));
            column.File.Note(note);
        }

        bool IsRewritten(WrittenPeriod period) => keepCoarse ? period.IsRealDate : period.Kind == coarse;
    }
}
