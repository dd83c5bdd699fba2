using System.Globalization;
using System.Numerics;
using GotEval.Contracts;
using GotEval.Input.Fields;

namespace GotEval.Input.Periods;

/// <summary>
/// Counts the steps between periods, to turn a cutoff into a horizon. Unless the user gives the step, it is the longest that fits every
/// period.
/// </summary>
internal sealed class Timeline
{
    private readonly Dictionary<string, long> _positions = [];
    private readonly long _step = 1;
    private readonly HorizonStep? _unit;

    /// <param name="labels">The labels of all periods and cutoffs.</param>
    /// <param name="options">The user's options.</param>
    public Timeline(IEnumerable<string> labels, CalendarOptions options)
    {
        _unit = options.HorizonStep;
        var times = new Dictionary<string, DateTime>();
        foreach (var label in labels.Distinct())
        {
            if (PeriodText.Parse(label).Start(options.WeekStart) is { } time)
            {
                times[label] = time;
            }
            else if (_unit is null && long.TryParse(FieldText.WholeNumber(label), CultureInfo.InvariantCulture, out var number))
            {
                _positions[label] = number;
            }
        }

        if (times.Count == 0)
        {
            return;
        }

        if (_unit is not null)
        {
            _positions = times.ToDictionary(
                entry => entry.Key,
                entry => _unit == HorizonStep.Month ? MonthOf(entry.Value) : entry.Value.Ticks
            );
            _step = _unit == HorizonStep.Month ? 1 : TimeSpan.TicksPerDay * (_unit == HorizonStep.Week ? 7 : 1);
            return;
        }

        if (options.Zone is { } zone && times.Values.DistinctBy(time => time.TimeOfDay).Count() > 1)
        {
            times = times.ToDictionary(
                entry => entry.Key,
                entry => PeriodText.Parse(entry.Key) is { IsRealDate: true } time ? ZoneClock.InstantOf(time, zone) : entry.Value
            );
        }

        var position = Scale([.. times.Values]);
        _positions = times.ToDictionary(entry => entry.Key, entry => position(entry.Value));
        var origin = _positions.Values.First();
        _step = Math.Max(
            1,
            (long)_positions.Values.Aggregate(BigInteger.Zero, (step, at) => BigInteger.GreatestCommonDivisor(step, at - origin))
        );
    }

    /// <summary>The steps from a cutoff to a period, rounded up, or null when either is neither a time nor a whole number.</summary>
    public long? Steps(string cutoff, string period) =>
        _positions.TryGetValue(cutoff, out var from) && _positions.TryGetValue(period, out var to)
            ? ((to - from) / _step) + ((to - from) % _step > 0 ? 1 : 0)
            : null;

    private static long MonthOf(DateTime time) => (time.Year * 12) + time.Month;

    /// <summary>Months and working days are of uneven length, so they are counted rather than measured.</summary>
    private static Func<DateTime, long> Scale(List<DateTime> times)
    {
        if (times.Any(time => time.TimeOfDay != times[0].TimeOfDay))
        {
            return time => time.Ticks;
        }

        if (times.All(time => time.Day == times[0].Day) || times.All(CoarsePeriods.IsMonthEnd))
        {
            return MonthOf;
        }

        // Day 0 of the calendar is a Monday.
        return times.Any(time => time.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday)
            ? time => time.Ticks
            : time => (time.Ticks / TimeSpan.TicksPerDay / 7 * 5) + (time.Ticks / TimeSpan.TicksPerDay % 7);
    }
}
