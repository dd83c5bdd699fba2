using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Phrasing;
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

        // Once a schedule has been removed, no night could ever clear its alerts.
        var standing = Alerts.StandingOf(card).Where(alert => !alert.IsDismissed && (schedule is not null || !alert.IsScheduled));
        return new ScorecardInfo(card.Name)
        {
            LastNight = night,
            Alerts =
            [
                .. standing
                    .Concat(overdue is null ? [] : [overdue])
                    .Select(alert => alert.Shown(card.Name))
                    .OrderByDescending(alert => alert.Date)
                    .ThenBy(alert => alert.Kind),
            ],
            Periods = card.Periods.Count,
            FirstPeriod = card.Periods.MinBy(entry => entry.Period, Period.Order)?.Period,
            LastPeriod = last?.Period,
            Unit = basis?.Unit ?? "",
            Settings = basis?.Settings ?? schedule?.Schedule.Settings ?? new(),
            CorrectedRows = card.Ledgers.Sum(entry => (long)entry.InForce),
            Updated = card.Updated,
        };
    }

    /// <summary>Ends the standing alerts of a night, or else those about a period that begins on that day. Null ends them all.</summary>
    /// <exception cref="NotFoundException">None stands.</exception>
    public async Task<List<Alert>> DismissAsync(ScorecardBook book, string name, DateOnly? date, CancellationToken cancellationToken)
    {
        var standing = (
            await DescribeAsync(await book.GetAsync(name, cancellationToken).ConfigureAwait(false), cancellationToken).ConfigureAwait(false)
        )
            .Alerts.Where(alert => alert.Run is not null)
            .ToList();
        var chosen = standing.FindAll(alert => date is null || alert.Date == date);
        chosen = chosen.Count > 0 || date is not { } day ? chosen : standing.FindAll(alert => alert.Period == Period.Of(day));
        if (chosen.Count == 0)
        {
            var dates = standing.Select(alert => Period.Of(alert.Date).Label).Distinct().ToList();
            throw new NotFoundException(
                dates.Count == 0
                    ? $"Scorecard '{name}' has no alert to dismiss."
                    : $"Scorecard '{name}' has no standing alert of that date. Its alerts are of {Wording.List(dates)}."
            );
        }

        await book.UpdateAsync(
                name,
                card => Task.FromResult(card with { Standing = [.. Alerts.StandingOf(card).Select(Dismiss)] }),
                cancellationToken
            )
            .ConfigureAwait(false);
        return chosen.ConvertAll(alert => alert with { Remedy = null });

        StandingAlert Dismiss(StandingAlert one) =>
            chosen.Exists(alert => alert.Id == one.Alert.Id) ? one with { IsDismissed = true } : one;
    }
}
