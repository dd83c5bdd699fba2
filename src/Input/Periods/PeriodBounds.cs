using System.Text.RegularExpressions;
using GotEval.Contracts;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Periods;

/// <summary>Reads the ends of a range of periods as a user typed them. An end need not be a period that exists.</summary>
internal static partial class PeriodBounds
{
    /// <summary>Places any period against an end: below zero if it is earlier, zero if it begins within it, above zero if later.</summary>
    /// <exception cref="BadInputException">The text cannot be set against these periods.</exception>
    public static Func<Period, int> Read(string typed, IReadOnlyList<Period> known, InputOptions input)
    {
        var options = new CalendarOptions(input);
        var text = typed.Trim();
        var isCalendar = known.Any(period => StartOf(period) is not null);
        if (isCalendar && SpanOf(options.Format.Read(text), options) is var (start, end))
        {
            return period =>
                StartOf(period) is not { } time || time >= end ? 1
                : time < start ? -1
                : 0;
        }

        var bound = PeriodCalendar.Find(typed, known, options)
            ?? (
                known.Count == 0 || (!isCalendar && known.Any(period => ShapeOf(period.Label) == ShapeOf(text)))
                    ? new Period(text)
                    : throw Unplaced()
            );
        return period => Period.Order.Compare(period, bound);

        DateTime? StartOf(Period period) => options.Format.IsLabel ? null : PeriodText.Parse(period.Label).Start(options.WeekStart);

        BadInputException Unplaced() =>
            new(
                $"{Wording.Quote(typed)} cannot be an end of a range of these periods. "
                    + $"Write it like {Wording.Quote(known.Max(Period.Order).Label)}."
            );
    }

    /// <summary>Where a stored period lies on the calendar. Null for one that is only a label or a number.</summary>
    public static (DateTime Start, DateTime End)? SpanOf(Period period, InputOptions input) =>
        new CalendarOptions(input) is { Format.IsLabel: false } options ? SpanOf(PeriodText.Parse(period.Label), options) : null;

    private static (DateTime Start, DateTime End)? SpanOf(WrittenPeriod written, CalendarOptions options)
    {
        var period = options.Format.Order is { } order ? written.InOrder(order) : written;
        return period.First >= DateTime.MaxValue.Year || period.Start(options.WeekStart) is not { } start
            ? null
            : period.Kind switch
            {
                PeriodKind.Week => (start, start.AddDays(7)),
                PeriodKind.Month => (start, start.AddMonths(1)),
                PeriodKind.Quarter => (start, start.AddMonths(3)),
                _ when period.Clock is null => (start, start.AddDays(1)),
                _ => (period.Universal, period.Universal.AddTicks(1)),
            };
    }

    /// <summary>Labels that differ only in their numbers have an order that a reader would agree with.</summary>
    private static string ShapeOf(string label) => Numbers().Replace(label, "0");

    [GeneratedRegex("^-?[0-9]+|[0-9]+")]
    private static partial Regex Numbers();
}
