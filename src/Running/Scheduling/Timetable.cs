using System.Security;
using Cronos;
using GotEval.Contracts;

namespace GotEval.Running.Scheduling;

/// <summary>When a schedule is due. A time that daylight saving skips falls on the change, and one that it repeats counts once.</summary>
internal sealed class Timetable
{
    private readonly CronExpression _cron;
    private readonly TimeZoneInfo _zone;

    /// <exception cref="BadInputException">The expression or the zone is not known.</exception>
    public Timetable(Schedule schedule)
    {
        try
        {
            _cron = CronExpression.Parse(schedule.Cron);
            _zone = TimeZoneInfo.FindSystemTimeZoneById(schedule.TimeZone);
        }
        catch (Exception error) when (_cron is null && error is FormatException or MissingSeedException or ArgumentException)
        {
            throw new BadInputException(
                $"--cron '{schedule.Cron}' cannot be read. Give minute, hour, day, month and weekday, in quotes: "
                    + "\"0 2 * * *\" is every night at two.",
                error
            );
        }
        catch (Exception error)
            when (error is TimeZoneNotFoundException or InvalidTimeZoneException or SecurityException or ArgumentException)
        {
            throw new BadInputException(
                $"--time-zone '{schedule.TimeZone}' is not in this machine's time zone database. Give a name such as UTC or Europe/Berlin.",
                error
            );
        }
    }

    public DateTimeOffset? FirstAfter(DateTimeOffset time) => _cron.GetNextOccurrence(time, _zone);

    /// <summary>The latest occurrence that is due and not handled. It stands for any that were missed before it.</summary>
    public DateTimeOffset? LatestDue(DateTimeOffset handledUntil, DateTimeOffset now) =>
        now <= handledUntil
            ? null
            : _cron
                .GetOccurrences(handledUntil, now, _zone, fromInclusive: false, toInclusive: true)
                .Cast<DateTimeOffset?>()
                .LastOrDefault();

    /// <summary>The occurrences after one time and before another.</summary>
    public IEnumerable<DateTimeOffset> Between(DateTimeOffset after, DateTimeOffset before) =>
        after < before ? _cron.GetOccurrences(after, before, _zone, fromInclusive: false, toInclusive: false) : [];

    /// <summary>The first occurrence on a day of the schedule's zone, or noon if it has none.</summary>
    public DateTimeOffset On(DateOnly day)
    {
        var noon = day.ToDateTime(new TimeOnly(12, 0));
        var atNoon = new DateTimeOffset(noon, _zone.GetUtcOffset(noon));
        return _cron.GetOccurrences(atNoon.AddDays(-1), atNoon.AddDays(1), _zone).FirstOrDefault(time => time.Date == noon.Date, atNoon);
    }

    public DateTimeOffset InZone(DateTimeOffset time) => TimeZoneInfo.ConvertTime(time, _zone);
}
