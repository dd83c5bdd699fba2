using System.Globalization;
using System.Numerics;
using GotEval.Input.Fields;

namespace GotEval.Input.Periods;

/// <summary>Counts the steps between periods, to turn a cutoff into a horizon. The step is the longest that fits every period.</summary>
internal sealed class Timeline
{
    private readonly Dictionary<string, long> _positions = [];
    private readonly long _step = 1;

    /// <param name="labels">The labels of all periods and cutoffs.</param>
    public Timeline(IEnumerable<string> labels)
    {
        var times = new Dictionary<string, DateTime>();
        foreach (var label in labels.Distinct())
        {
            if (TimeOf(PeriodText.Parse(label)) is { } time)
            {
                times[label] = time;
            }
            else if (long.TryParse(FieldText.WholeNumber(label), CultureInfo.InvariantCulture, out var number))
            {
                _positions[label] = number;
            }
        }

        if (times.Count == 0)
        {
            return;
        }

        var position = Scale([.. times.Values]);
        _positions = times.ToDictionary(entry => entry.Key, entry => position(entry.Value));
        var origin = _positions.Values.First();
        _step = Math.Max(
            1,
            (long)_positions.Values.Aggregate(BigInteger.Zero, (step, at) => BigInteger.GreatestCommonDivisor(step, at - origin))
        );
    }

    /// <summary>The steps from a cutoff to a period, or null when either is neither a time nor a whole number.</summary>
    public long? Steps(string cutoff, string period) =>
        _positions.TryGetValue(cutoff, out var from) && _positions.TryGetValue(period, out var to) ? (to - from) / _step : null;

    private static DateTime? TimeOf(WrittenPeriod period) =>
        period.Kind switch
        {
            PeriodKind.Week => ISOWeek.ToDateTime(period.First, period.Second, DayOfWeek.Monday),
            PeriodKind.Month => new DateTime(period.First, period.Second, 1),
            _ => period.IsRealDate ? period.Local : null,
        };

    /// <summary>Months and working days are of uneven length, so they are counted rather than measured.</summary>
    private static Func<DateTime, long> Scale(List<DateTime> times)
    {
        if (times.Any(time => time.TimeOfDay != times[0].TimeOfDay))
        {
            return time => time.Ticks;
        }

        if (times.All(time => time.Day == times[0].Day) || times.All(CoarsePeriods.IsMonthEnd))
        {
            return time => (time.Year * 12) + time.Month;
        }

        // Day 0 of the calendar is a Monday.
        return times.Any(time => time.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday)
            ? time => time.Ticks
            : time => (time.Ticks / TimeSpan.TicksPerDay / 7 * 5) + (time.Ticks / TimeSpan.TicksPerDay % 7);
    }
}
