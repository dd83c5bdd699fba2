using System.Globalization;

namespace GotEval.Contracts.Demand;

/// <summary>The steps of a pool's span, in a run whose demand keeps its own period, such as the seven days of a week.</summary>
/// <remarks>It names no date, so that runs of different nights have the same geography and can share results.</remarks>
/// <param name="Count">The steps of the longest span. A shorter one has no rows in the last.</param>
/// <param name="Length">The length of a step, or null for calendar months.</param>
internal sealed record SubPeriods(int Count, TimeSpan? Length)
{
    /// <summary>The most locales times steps.</summary>
    public const int MostPlaces = 40_000;

    /// <summary>For steps shorter than a day, the first time of day.</summary>
    public TimeSpan Offset { get; init; }

    /// <summary>For weeks, the day by which each is dated.</summary>
    public DayOfWeek? Anchor { get; init; }

    /// <summary>Whether weeks are written as <c>2025-W03</c>. Their anchor is then their fourth day.</summary>
    public bool NumbersWeeks { get; init; }

    /// <summary>The step of a span that holds a time.</summary>
    public int StepOf(DateTime span, DateTime time) =>
        Length is { } length ? (int)((time - span).Ticks / length.Ticks) : time.Month - span.Month;

    /// <summary>The period that a step of a pool stands for, as the reader spells it.</summary>
    public Period PeriodOf(Period pool, int step)
    {
        var span = StartOf(pool.Label);
        var first = Anchor is { } anchor ? span.AddDays((anchor - span.DayOfWeek + 7) % 7) : span + Offset;
        var time = Length is { } length ? first.AddTicks(step * length.Ticks) : span.AddMonths(step);
        var format =
            Length is null ? "yyyy-MM"
            : NumbersWeeks ? string.Create(CultureInfo.InvariantCulture, $"yyyy-'W{(time.DayOfYear + 6) / 7:00}'")
            : time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd"
            : "yyyy-MM-dd'T'HH:mm:ss";
        return new Period(time.ToString(format, CultureInfo.InvariantCulture));
    }

    private static DateTime StartOf(string pool) =>
        pool is [.. var year, '-', 'Q', var quarter]
            ? new DateTime(int.Parse(year, CultureInfo.InvariantCulture), (3 * (quarter - '0')) - 2, 1)
            : DateTime.ParseExact(pool, ["yyyy-MM-dd", "yyyy-MM"], CultureInfo.InvariantCulture);
}
