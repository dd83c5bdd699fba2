namespace GotEval.Input.Periods;

/// <summary>What a period's text is, as far as that can be told without its column.</summary>
internal enum PeriodKind
{
    /// <summary>Any other text.</summary>
    Label,

    /// <summary>A count, or perhaps a spreadsheet's or Unix's way to write a date.</summary>
    Number,

    /// <summary>Year, month and day, in that order.</summary>
    Date,

    /// <summary>Three numbers such as <c>01/02/2025</c>, whose order only the column can tell.</summary>
    UnorderedDate,

    /// <summary>An ISO year and week.</summary>
    Week,

    /// <summary>A year and month.</summary>
    Month,

    /// <summary>As <c>Jan-25</c>, which is a month only beside other dates.</summary>
    ShortMonth,
}

/// <summary>The order of the three numbers in a date.</summary>
internal enum DateOrder
{
    DayMonthYear,
    MonthDayYear,
    YearMonthDay,
}

/// <summary>A period's text, taken apart.</summary>
/// <param name="Kind">What the three numbers are.</param>
/// <param name="First">The year, or an unordered date's first number.</param>
/// <param name="Second">The month or week, or an unordered date's second number.</param>
/// <param name="Third">The day, or an unordered date's third number.</param>
internal readonly record struct WrittenPeriod(PeriodKind Kind, int First = 0, int Second = 0, int Third = 0)
{
    /// <summary>The time of day, if one was written.</summary>
    public TimeSpan? Clock { get; init; }

    /// <summary>The offset from UTC, if one was written.</summary>
    public TimeSpan? Offset { get; init; }

    /// <summary>Whether this is a date that the calendar has. The limits leave room to apply an offset.</summary>
    public bool IsRealDate =>
        Kind == PeriodKind.Date
        && First is > 1 and < 9999
        && Second is >= 1 and <= 12
        && Third >= 1
        && Third <= DateTime.DaysInMonth(First, Second);

    /// <summary>The date and time as written.</summary>
    public DateTime Local => new DateTime(First, Second, Third) + (Clock ?? TimeSpan.Zero);

    /// <summary>The instant, taking a time with no offset as UTC.</summary>
    public DateTime Universal => Local - (Offset ?? TimeSpan.Zero);

    public static WrittenPeriod Of(DateTime time) =>
        new(PeriodKind.Date, time.Year, time.Month, time.Day) { Clock = time.TimeOfDay == TimeSpan.Zero ? null : time.TimeOfDay };

    /// <summary>Two-digit years run from 1969 to 2068, as in POSIX.</summary>
    public static int FullYear(int year) => year >= 100 ? year : year + (year < 69 ? 2000 : 1900);

    public WrittenPeriod InOrder(DateOrder order) =>
        Kind != PeriodKind.UnorderedDate
            ? this
            : order switch
            {
                DateOrder.DayMonthYear => this with { Kind = PeriodKind.Date, First = FullYear(Third), Third = First },
                DateOrder.MonthDayYear => this with { Kind = PeriodKind.Date, First = FullYear(Third), Second = First, Third = Second },
                _ => this with { Kind = PeriodKind.Date, First = FullYear(First) },
            };
}
