using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Running.Scorecards;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scheduling;

/// <summary>
/// Says where a scorecard stands, which takes its schedule too: a night that never started leaves no trace in the record.
/// </summary>
internal sealed class ScorecardStates(IBlobStore blobs, TimeProvider time)
{
    public async Task<ScorecardInfo> DescribeAsync(StoredScorecard card, CancellationToken cancellationToken)
    {
        var schedule = await new ScheduleStore(blobs).FindAsync(ScheduleStore.KeyOf(card.Name), cancellationToken).ConfigureAwait(false);
        var overdue = schedule is null ? null : Absences.Overdue(schedule, card, time.GetUtcNow());
        var (last, night) = (card.Periods.MaxBy(entry => entry.Period, Period.Order), card.LastNight);
        var basis = last is null ? null : card.BasisOf(last);
        var standing = night is null ? [] : StandingOf(night, schedule?.Schedule, card);
        return new ScorecardInfo(card.Name)
        {
            LastNight = night,
            Alerts = [.. overdue is null ? standing : standing.Append(overdue)],
            Periods = card.Periods.Count,
            FirstPeriod = card.Periods.MinBy(entry => entry.Period, Period.Order)?.Period,
            LastPeriod = last?.Period,
            Unit = basis?.Unit ?? "",
            Settings = basis?.Settings ?? schedule?.Schedule.Settings ?? new(),
            CorrectedRows = card.Ledgers.Sum(entry => (long)entry.InForce),
            Updated = card.Updated,
        };
    }

    /// <summary>Once a schedule has been removed, no night could ever clear its alerts.</summary>
    private static IEnumerable<Alert> StandingOf(Night night, Schedule? schedule, StoredScorecard card) =>
        schedule is not null
            ? night
                .Alerts.Select(alert => alert.Kind == AlertKind.Missed ? Absences.StillMissed(alert, night, schedule, card) : alert)
                .OfType<Alert>()
        : night.ScheduledFor is null ? night.Alerts
        : [];
}
