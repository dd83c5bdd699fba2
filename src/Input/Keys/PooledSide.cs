using GotEval.Input.Periods;

namespace GotEval.Input.Keys;

/// <summary>Places one side's periods in the spans of a pool, and tells whether they fill one.</summary>
internal sealed class PooledSide
{
    private readonly PeriodStep _span;
    private readonly DayOfWeek _weekStart;
    private readonly DayOfWeek _anchor;
    private readonly HashSet<DayOfWeek> _closed;

    /// <summary>The first and last day of hourly data, if it has only some of their hours.</summary>
    private readonly HashSet<DateTime> _broken;

    /// <param name="side">The side.</param>
    /// <param name="step">The length of its periods.</param>
    /// <param name="anchor">The day by which a week counts in a month.</param>
    /// <param name="options">The user's options.</param>
    public PooledSide(Side side, PeriodStep step, DayOfWeek anchor, CalendarOptions options)
    {
        (Side, Step, _anchor, _span, _weekStart) = (side, step, anchor, options.Pool!.Value, options.WeekStart);
        var days = side.Cadence.Times.CountBy(time => time.Date).ToList();
        var fullDay = days.Select(day => day.Value).Order().ElementAt(days.Count / 2) - 1;
        _broken = [.. new[] { days[0], days[^1] }.Where(day => day.Value < fullDay).Select(day => day.Key)];

        // A shop that never sells on Sundays has whole weeks without them.
        var range = Enumerable.Range(0, Math.Min((days[^1].Key - days[0].Key).Days, 14)).Select(i => days[0].Key.AddDays(i).DayOfWeek);
        _closed =
        [
            .. range
                .CountBy(day => day)
                .Where(day => day.Value > (day.Key is DayOfWeek.Saturday or DayOfWeek.Sunday ? 0 : 1))
                .Select(day => day.Key),
        ];
        _closed.ExceptWith(days.Select(day => day.Key.DayOfWeek));
    }

    public Side Side { get; }

    public PeriodStep Step { get; }

    /// <summary>The moment that stands for a period, whichever way it was written.</summary>
    public DateTime PartOf(WrittenPeriod period)
    {
        var start = Step.StartOf(period.Start(_weekStart)!.Value, _weekStart);

        // An hour that the clock shows twice is two parts.
        return Step == PeriodStep.Week ? start.AddDays((_anchor - _weekStart + 7) % 7) : start.AddTicks(period.Offset is null ? 0 : 1);
    }

    public DateTime SpanOf(DateTime part) => _span.StartOf(part, _weekStart);

    /// <summary>The first period of a span that is not among these parts, or null if they fill it.</summary>
    public DateTime? FirstMissing(DateTime span, IEnumerable<DateTime> parts)
    {
        var days = parts.Select(part => part.Date).Except(_broken).ToHashSet();
        return Enumerable
            .Range(0, (_span.Add(span, 1) - span).Days)
            .Select(i => span.AddDays(i))
            .Where(day =>
                Step switch
                {
                    <= PeriodStep.Day => !_closed.Contains(day.DayOfWeek),
                    PeriodStep.Week => day.DayOfWeek == _anchor,
                    _ => Step.StartOf(day, _weekStart) == day,
                }
            )
            .Select(day => (DateTime?)day)
            .FirstOrDefault(day => !days.Contains(day!.Value));
    }
}
