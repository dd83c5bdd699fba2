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

    /// <summary>A year and week.</summary>
    Week,

    /// <summary>A year and month.</summary>
    Month,

    /// <summary>As <c>Jan-25</c>, which is a month only beside other dates.</summary>
    ShortMonth,

    /// <summary>A year and quarter.</summary>
    Quarter,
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
/// <param name="Second">The week, month or quarter, or an unordered date's second number.</param>
/// <param name="Third">The day, or an unordered date's third number.</param>
internal readonly record struct WrittenPeriod(PeriodKind Kind, int First = 0, int Second = 0, int Third = 0)
{
    /// <summary>The time of day, if one was written.</summary>
    public TimeSpan? Clock { get; init; }

    /// <summary>The offset from UTC, if one was written.</summary>
    public TimeSpan? Offset { get; init; }

    /// <summary>For the second of two times that a zone's clock shows alike, its offset from UTC.</summary>
    public TimeSpan? RepeatedAt { get; init; }

    /// <summary>The length that the text itself gives.</summary>
    public PeriodStep? NamedStep =>
        Kind switch
        {
            PeriodKind.Week => PeriodStep.Week,
            PeriodKind.Month => PeriodStep.Month,
            PeriodKind.Quarter => PeriodStep.Quarter,
            _ => null,
        };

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

    /// <summary>When the period begins, or null if it is not on the calendar.</summary>
    public DateTime? Start(DayOfWeek weekStart) =>
        Kind switch
        {
            PeriodKind.Week => Weeks.FirstDay(this, weekStart),
            PeriodKind.Month => new DateTime(First, Second, 1),
            PeriodKind.Quarter => new DateTime(First, (3 * Second) - 2, 1),
            _ => IsRealDate ? Local : null,
        };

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
