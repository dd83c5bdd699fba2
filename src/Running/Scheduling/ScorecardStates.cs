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
        var standing = (night?.Alerts ?? []).Where(alert => !IsMadeUp(alert));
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

        bool IsMadeUp(Alert alert) =>
            alert.Kind == AlertKind.Missed
            && card.Completed.Any(other => other.Date == alert.Date && other.Origin.IsNewerThan(night!.Origin));
    }
}
