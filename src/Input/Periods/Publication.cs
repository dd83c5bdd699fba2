using System.Globalization;

namespace GotEval.Input.Periods;

/// <summary>Reads the dates on which values were published.</summary>
internal static class Publication
{
    /// <summary>The moment of each spelling in a column, or null for one that is no date.</summary>
    public static DateTime?[] MomentsOf(PeriodColumn column, CalendarOptions options)
    {
        if (
            column.Spellings.Count == 1
            && options.AsOf is null
            && options.Format.Read(column.Spellings[0]).Kind == PeriodKind.UnorderedDate
        )
        {
            return [null];
        }

        column.Written = [.. column.Spellings.Select(options.Format.Read)];
        DateOrdering.Apply(column, options.Format.Order, optionIsForAnother: false, known: new HashSet<DateTime>());
        var moments = column
            .Written.Select((date, i) => date.IsRealDate ? date.Universal : date.Start(options.WeekStart) ?? OfNumber(column, i, options))
            .ToArray();
        return options.AsOf is not null && Array.IndexOf(moments, null) is var bad and >= 0
            ? throw column.Error(bad, "is not a date, so --as-of cannot tell whether its row was published by then. Correct it.")
            : moments;
    }

    /// <summary>The last day of a week written as <c>202503</c>, which is how the CDC's and Delphi's data number their issues.</summary>
    public static DateTime? EpiWeek(string text) =>
        SixDigitPeriods.PartsOf(text) is var (year, week)
            ? Weeks.FirstDay(new(PeriodKind.Week, year, week), DayOfWeek.Sunday).AddDays(6)
            : null;

    /// <summary>The number of a revision is no date for --as-of to go by, but it does put editions in order.</summary>
    private static DateTime? OfNumber(PeriodColumn column, int index, CalendarOptions options)
    {
        var text = column.Spellings[index];
        return EpiWeek(text)
            ?? PeriodCalendar.CountedDate(column, text, hasCalendar: true, isExcel: false)?.Universal
            ?? (
                options.AsOf is null && uint.TryParse(text, CultureInfo.InvariantCulture, out var edition)
                    ? new DateTime(edition, DateTimeKind.Utc)
                    : null
            );
    }
}
