using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Phrasing;

namespace GotEval.Running.Scorecards;

/// <summary>Follows the alerts of nights that failed, were missed or brought nothing, until what they should have brought is there.</summary>
/// <param name="card">The scorecard, with the scores of the newest run and without its night.</param>
/// <param name="night">That night.</param>
/// <param name="madeUp">The occurrences whose files it has read.</param>
internal sealed class NightGaps(StoredScorecard card, Night night, IReadOnlyList<DateTimeOffset> madeUp)
{
    private readonly ExpectedPeriods _expected = new(card, night);

    /// <summary>A night that is run again or made up for need bring nothing new, if its period is there.</summary>
    public bool IsStale(DateTimeOffset due) =>
        night.NewPeriods == 0
        && (
            _expected.Of(due) is { } expected
                ? !expected.IsPresent
                : !card.Completed.Any(other => other.ScheduledFor > due || (other.ScheduledFor == due && other.NewPeriods > 0))
        );

    public Period? AbsentOn(DateTimeOffset due) => _expected.Of(due) is { IsPresent: false } expected ? expected.Period : null;

    /// <summary>What is left of such an alert after a night has completed.</summary>
    public IEnumerable<StandingAlert> Review(StandingAlert standing)
    {
        var (alert, isOwn) = (standing.Alert, standing.Alert.Run == night.Run);
        if (alert.Kind == AlertKind.NoNewPeriod)
        {
            var isAbsent =
                standing.Nights is [var due]
                && due != night.ScheduledFor
                && (card.InputOptions.IsPooled ? IsLostToPool(due) : _expected.Of(due) is { IsPresent: false, IsClosedDay: false });
            return isAbsent ? [standing] : [];
        }

        var left = standing.Nights.Where(due => !madeUp.Contains(due) && _expected.Of(due)?.IsPresent != true).ToList();
        if (left.Count == 0 || (alert.Kind == AlertKind.Failed && !standing.IsScheduled))
        {
            return [];
        }

        if (left.Count < standing.Nights.Count)
        {
            var missed = Alerts.OfMissed(card.Name, new MissedNights(left[0], left[^1], left.Count), alert.Run, alert.Raised).Alert;
            standing = standing with { Alert = alert with { Message = missed.Message, Date = missed.Date }, Nights = left };
        }

        if (_expected.Of(left[0]) is null)
        {
            return [standing];
        }

        // The night that follows missed ones tells of them once. From then on, only what is absent matters.
        return isOwn ? [standing with { Nights = [] }, AsMissing(standing)] : [AsMissing(standing)];
    }

    /// <summary>A pool does not show which days it lacks, so the nights must. A day of the week that never brings anything is closed.</summary>
    private bool IsLostToPool(DateTimeOffset due)
    {
        var alike = card.Completed.Where(other => other.ScheduledFor?.DayOfWeek == due.DayOfWeek).ToList();
        var fruitful = alike.FindAll(other => other.Alerts.All(alert => alert.Kind != AlertKind.NoNewPeriod));
        return !fruitful.Exists(other => other.ScheduledFor == due)
            && (fruitful.Count > 0 || alike.DistinctBy(other => other.Date).Count() < 2);
    }

    private StandingAlert AsMissing(StandingAlert standing)
    {
        var (alert, nights) = (standing.Alert, standing.Nights);
        var periods = nights.Select(due => _expected.Of(due)!.Period).Distinct().ToList();
        var what = periods is [var only]
            ? $"The period {only} has no scores."
            : $"{Wording.Number(periods.Count)} periods have no scores: {Wording.List(periods.Select(period => period.Label), 4)}.";
        var when =
            nights.Count == 1
                ? $"The night of {Period.Of(NightLog.DateOf(nights[0]))}"
                : $"The nights from {Period.Of(NightLog.DateOf(nights[0]))} to {Period.Of(NightLog.DateOf(nights[^1]))}";
        var why = standing.Error is { } error ? $"failed: {error}" : $"{(nights.Count == 1 ? "was" : "were")} missed.";
        var missing =
            alert.Kind == AlertKind.MissingPeriod
                ? alert
                : alert with
                {
                    Id = Alerts.IdOf(card.Name, AlertKind.MissingPeriod, alert.Id),
                    Kind = AlertKind.MissingPeriod,
                    Raised = night.Ended,
                };
        return standing with { Alert = missing with { Message = $"{what} {when} {why}", Period = periods[0] } };
    }
}
