using System.Globalization;

namespace GotEval.Input.Periods;

/// <summary>Joins files that name weeks or months with files that give one date for each.</summary>
internal static class CoarsePeriods
{
    /// <summary>Rewrites one side as the other. Dates win, unless the run that is being corrected has weeks or months.</summary>
    public static void Align(IReadOnlyList<PeriodColumn> columns, IReadOnlyList<WrittenPeriod> standing)
    {
        var all = columns.SelectMany(column => column.Written).Concat(standing).ToList();
        var days = all.Where(period => period.IsRealDate).Select(period => period.Local).ToList();
        if (
            days.Count == 0
            || !all.Any(period => period.Kind is PeriodKind.Week or PeriodKind.Month)
            || days.Any(day => day.TimeOfDay != TimeSpan.Zero)
        )
        {
            return;
        }

        if (days.All(day => day.DayOfWeek == days[0].DayOfWeek))
        {
            Rewrite(
                PeriodKind.Week,
                $"each ISO week is matched with its {days[0].DayOfWeek}.",
                day => new(PeriodKind.Week, ISOWeek.GetYear(day), ISOWeek.GetWeekOfYear(day)),
                week =>
                    week.Second <= ISOWeek.GetWeeksInYear(week.First)
                        ? WrittenPeriod.Of(ISOWeek.ToDateTime(week.First, week.Second, days[0].DayOfWeek))
                        : week
            );
        }

        var atStart = days.All(day => day.Day == 1);
        if (atStart || days.All(IsMonthEnd))
        {
            Rewrite(
                PeriodKind.Month,
                $"each month is matched with its {(atStart ? "first" : "last")} day.",
                day => new(PeriodKind.Month, day.Year, day.Month),
                month => month with { Kind = PeriodKind.Date, Third = atStart ? 1 : DateTime.DaysInMonth(month.First, month.Second) }
            );
        }

        void Rewrite(PeriodKind coarse, string note, Func<DateTime, WrittenPeriod> widen, Func<WrittenPeriod, WrittenPeriod> narrow)
        {
            var keepCoarse = standing.Any(period => period.Kind == coarse);
            foreach (var column in columns.Where(column => column.Written.Any(IsRewritten)))
            {
                column.Written = Array.ConvertAll(column.Written, period => !IsRewritten(period) ? period
                    : keepCoarse ? widen(period.Local)
                    : narrow(period));
                column.File.Note(note);
            }

            bool IsRewritten(WrittenPeriod period) => keepCoarse ? period.IsRealDate : period.Kind == coarse;
        }
    }

    public static bool IsMonthEnd(DateTime day) => day.Day == DateTime.DaysInMonth(day.Year, day.Month);
}
