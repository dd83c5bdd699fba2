using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Running.Scorecards;
using GotEval.Storage;

namespace GotEval.Running.Scheduling;

/// <summary>Finds the occurrences of a schedule that passed with no run.</summary>
internal static class Absences
{
    /// <summary>Over a year of nights, and still a small record when a schedule fires every few minutes.</summary>
    private const int MostListed = 500;

    /// <summary>Time for a server to restart, or for the run before to end.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMinutes(30);

    /// <summary>Those just before an occurrence. A run that was asked for counts from the scorecard's latest night.</summary>
    public static MissedNights? Before(Occurrence occurrence, Schedule schedule, StoredScorecard? card, DateTimeOffset? cancelled)
    {
        var since = occurrence.Since ?? card?.Nights.Max(night => night.ScheduledFor) ?? occurrence.Time;
        var due = new Timetable(schedule).Between(since, occurrence.Time);
        due = due.Where(time => occurrence.Since is not null || time.Date != occurrence.Time.Date);

        // A night that was cancelled left no trace in the scorecard.
        return MissedAmong(due.Union(cancelled is { } time && time != occurrence.Time ? [time] : []).Order(), card);
    }

    /// <summary>The alert for a night that should have started by now, as when no server runs or the run before it hangs.</summary>
    public static StandingAlert? Overdue(StoredSchedule stored, StoredScorecard card, DateTimeOffset now)
    {
        var patience = Grace + stored.Schedule.WaitForFiles.GetValueOrDefault();
        return new Timetable(stored.Schedule).LatestDue(stored.HandledUntil, now - patience) is { } due && IsWithoutRunIn(card)(due)
            ? Alerts.OfMissed(card.Name, new(due, due, 1), run: null, due + patience)
            : null;
    }

    private static MissedNights? MissedAmong(IEnumerable<DateTimeOffset> due, StoredScorecard? card) =>
        due.Where(IsWithoutRunIn(card)).ToList() is { Count: > 0 } missed
            ? new(missed[0], missed[^1], missed.Count) { Times = [.. missed.TakeLast(MostListed)] }
            : null;

    /// <summary>A run that someone started later on the same day makes up for an occurrence.</summary>
    private static Func<DateTimeOffset, bool> IsWithoutRunIn(StoredScorecard? card)
    {
        var nights = (card?.Nights ?? []).ToLookup(night => night.Date, night => night.ScheduledFor);
        return due => !nights[NightLog.DateOf(due)].Any(time => time >= due);
    }
}
