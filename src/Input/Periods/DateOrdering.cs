using GotEval.Input.Fields;

namespace GotEval.Input.Periods;

/// <summary>Decides from a whole column whether <c>01/02/2025</c> is in January or February, or asks.</summary>
internal static class DateOrdering
{
    /// <summary>The orders under which every date of a column is real, leaving out any that give the same dates as another.</summary>
    public static List<DateOrder> Possible(PeriodColumn column)
    {
        var dates = Array.FindAll(column.Written, date => date.Kind == PeriodKind.UnorderedDate);
        if (dates.Length == 0)
        {
            return [];
        }

        var orders = Enum.GetValues<DateOrder>().Where(order => dates.All(date => date.InOrder(order).IsRealDate)).ToList();

        // With two-digit years, year-first nearly always fits. It is a rival only where it brings the dates closer together.
        if (orders is [_, .., DateOrder.YearMonthDay] && orders[..^1].Min(Span) <= Span(DateOrder.YearMonthDay))
        {
            orders.Remove(DateOrder.YearMonthDay);
        }

        return orders is [DateOrder.DayMonthYear, DateOrder.MonthDayYear] && dates.All(date => date.First == date.Second)
            ? orders[..1]
            : orders;

        TimeSpan Span(DateOrder order) => dates.Max(date => date.InOrder(order).Local) - dates.Min(date => date.InOrder(order).Local);
    }

    /// <summary>Puts a column's dates in order.</summary>
    /// <param name="column">The column.</param>
    /// <param name="option">The user's order.</param>
    /// <param name="optionIsForAnother">Whether another column needs the option, so that this one may prove a different order.</param>
    /// <param name="known">The days of the run that is being corrected.</param>
    public static void Apply(PeriodColumn column, DateOrder? option, bool optionIsForAnother, IReadOnlySet<DateTime> known)
    {
        var unordered = Enumerable.Range(0, column.Written.Length).Where(i => column.Written[i].Kind == PeriodKind.UnorderedDate).ToList();
        if (unordered.Count == 0)
        {
            return;
        }

        var possible = Possible(column);
        DateOrder order;
        if (option is { } given && (Misfit(given) < 0 || !(optionIsForAnother && possible.Count == 1)))
        {
            order = Misfit(given) is var misfit and >= 0
                ? throw column.Error(
                    misfit,
                    $"is not a date with the {Name(given)}, as --date-format says. Correct the date or the option."
                )
                : given;
        }
        else if (possible is [var only])
        {
            order = only;
        }
        else if (
            possible.FindAll(candidate => unordered.All(i => known.Contains(column.Written[i].InOrder(candidate).Local.Date)))
            is [var match]
        )
        {
            order = match;
            column.File.Note(
                $"read dates with the {Name(order)}, since only then are they periods of the run. Otherwise give --date-format."
            );
        }
        else
        {
            throw possible.Count > 1
                ? Ambiguous(column, unordered, possible)
                : Impossible(column, unordered, Misfit(DateOrder.DayMonthYear), Misfit(DateOrder.MonthDayYear));
        }

        column.File.Describe("periods", Name(order));
        column.Written = Array.ConvertAll(column.Written, date => date.InOrder(order));

        int Misfit(DateOrder candidate) => unordered.FirstOrDefault(i => !column.Written[i].InOrder(candidate).IsRealDate, -1);
    }

    private static string Name(DateOrder order) =>
        order switch
        {
            DateOrder.DayMonthYear => "day first",
            DateOrder.MonthDayYear => "month first",
            _ => "year first",
        };

    private static InputException Ambiguous(PeriodColumn column, List<int> unordered, List<DateOrder> orders)
    {
        var example = unordered.MaxBy(i => orders.DistinctBy(column.Written[i].InOrder).Count());
        var readings = orders.Select(order => FieldText.Of(column.Written[example].InOrder(order).Local.Date));
        var options = orders.Select(order =>
            "--date-format "
            + order switch
            {
                DateOrder.DayMonthYear => "dmy",
                DateOrder.MonthDayYear => "mdy",
                _ => "ymd",
            }
        );
        return column.Error(
            example,
            $"may be {string.Join(" or ", readings)}, and no other date in the column tells which. Give {string.Join(" or ", options)}."
        );
    }

    private static InputException Impossible(PeriodColumn column, List<int> unordered, int notDayFirst, int notMonthFirst) =>
        unordered.FirstOrDefault(
            i =>
                !column.Written[i].InOrder(DateOrder.DayMonthYear).IsRealDate
                && !column.Written[i].InOrder(DateOrder.MonthDayYear).IsRealDate,
            -1
        )
            is var unreal
                and >= 0
            ? PeriodCalendar.NotADate(column, unreal)
            : column.Error(
                notDayFirst,
                $"has the month first, but {column.Cite(notMonthFirst)} has the day first. Write the whole column one way."
            );
}
