using System.Globalization;
using GotEval.Client.Blending;
using GotEval.Contracts;

namespace GotEval.Client;

/// <summary>Lays periods out in time, with a place for each that is missing between them.</summary>
internal sealed class PeriodAxis(IEnumerable<Period> periods, InputOptions options)
{
    /// <summary>One stray date must not squeeze all others into a corner.</summary>
    private const int LongestGap = 31;

    /// <summary>Longer periods are of uneven length, so their dates cannot be counted in days.</summary>
    private const int LongestEvenPeriod = 14;

    private readonly BlendCalendar _calendar = new(periods, [], options, lag: 0);

    private int? UsualDays =>
        _calendar.Periods.Zip(_calendar.Periods.Skip(1), DaysBetween).Order().ElementAtOrDefault((_calendar.Periods.Count - 2) / 2);

    /// <summary>The labels from one period to another, in order. That of a missing period is empty unless it is a date.</summary>
    public List<string> Between(Period first, Period last)
    {
        var (all, positions, days) = (_calendar.Periods, _calendar.Positions, UsualDays);
        List<string> labels = [first.Label];
        for (int at = all.IndexOf(first) + 1, end = all.IndexOf(last); at <= end; at++)
        {
            var (before, steps) = (all[at - 1], positions[at] - positions[at - 1]);
            var start = days <= LongestEvenPeriod && DaysBetween(before, all[at]) == steps * days ? DateOf(before) : null;
            labels.AddRange(
                Enumerable
                    .Range(1, Math.Min(steps - 1, LongestGap))
                    .Select(step => start is { } date ? Period.Of(date.AddDays(step * days.GetValueOrDefault())).Label : "")
            );
            labels.Add(all[at].Label);
        }

        return labels;
    }

    private static DateOnly? DateOf(Period period) =>
        DateOnly.TryParseExact(period.Label, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : null;

    private static int? DaysBetween(Period one, Period next) => DateOf(next)?.DayNumber - DateOf(one)?.DayNumber;
}
