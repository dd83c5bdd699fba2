using System.Security;
using GotEval.Contracts;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Periods;

/// <summary>The user's options about time, checked.</summary>
internal sealed record CalendarOptions
{
    public CalendarOptions(InputOptions options)
    {
        Format = DateFormat.Parse(options.DateFormat);
        Zone = options.PeriodZone is null ? null : FindZone(options.PeriodZone);
        AsOf = options.AsOf is null ? null : EndOf(options.AsOf);
        HorizonStep = Defined(options.HorizonStep, "--horizon-step");
        WeekStart = (DayOfWeek)(((int)(Defined(options.WeekStart, "--week-start") ?? Weekday.Monday) + 1) % 7);
        HasWeekStart = options.WeekStart is not null;
        Pool = Defined(options.Pool, "--pool") switch
        {
            PoolSpan.Week => PeriodStep.Week,
            PoolSpan.Month => PeriodStep.Month,
            PoolSpan.Quarter => PeriodStep.Quarter,
            _ => null,
        };
    }

    public DateFormat Format { get; init; }

    public TimeZoneInfo? Zone { get; }

    /// <summary>The last moment at which a value may have been published.</summary>
    public DateTime? AsOf { get; }

    public HorizonStep? HorizonStep { get; init; }

    public DayOfWeek WeekStart { get; }

    public bool HasWeekStart { get; }

    public PeriodStep? Pool { get; init; }

    private static T? Defined<T>(T? value, string option)
        where T : struct, Enum =>
        value is not { } given || Enum.IsDefined(given)
            ? value
            : throw new BadInputException($"{option} needs one of {string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant()}.");

    private static DateTime EndOf(string text) =>
        PeriodText.Parse(text.Trim()) switch
        {
            { IsRealDate: false } => throw new BadInputException($"--as-of {Wording.Quote(text)} is not a date. Write it as 2025-01-20."),
            { Clock: null } day => day.Local.AddDays(1).AddTicks(-1),
            var time => time.Universal,
        };

    private static TimeZoneInfo FindZone(string name)
    {
        try
        {
            return TimeZoneInfo.FindSystemTimeZoneById(name.Trim());
        }
        catch (Exception e) when (e is TimeZoneNotFoundException or InvalidTimeZoneException or SecurityException or ArgumentException)
        {
            throw new BadInputException(
                $"--period-zone {Wording.Quote(name)} is not known on this machine. Use a name such as Europe/Berlin or UTC.",
                e
            );
        }
    }
}
