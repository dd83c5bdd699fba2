using System.Globalization;
using System.Text;
using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Phrasing;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scorecards;

/// <summary>Makes and words alerts. Their ids follow from what they are about, so that raising one again gives the same.</summary>
internal static class Alerts
{
    private const int LongestMessage = 1000;

    public static Alert Of(string scorecard, Night night, AlertKind kind, string message, string subject = "") =>
        new(
            IdOf(scorecard, kind, $"{night.Run}{subject}"),
            kind,
            message.Length > LongestMessage ? message[..LongestMessage] + "..." : message
        )
        {
            Run = night.Run,
            Date = night.Date,
            Raised = night.Ended,
        };

    /// <summary>It is named after the night, and so is the same while that is overdue and once the next run tells of it.</summary>
    public static StandingAlert OfMissed(string scorecard, MissedNights missed, RunId? run, DateTimeOffset now) =>
        new(
            new(
                IdOf(scorecard, AlertKind.Missed, TimeOf(missed.Last)),
                AlertKind.Missed,
                missed.Count == 1
                    ? $"The run for {TimeOf(missed.Last)} was missed."
                    : $"{missed.Count} runs were missed, from {TimeOf(missed.First)} to {TimeOf(missed.Last)}."
            )
            {
                Run = run,
                Date = NightLog.DateOf(missed.Last),
                Raised = now,
            }
        )
        {
            Nights = missed.Times.Count > 0 ? missed.Times : [missed.Last],
            IsScheduled = true,
        };

    /// <summary>An earlier release let only the last night's alerts stand.</summary>
    public static IReadOnlyList<StandingAlert> StandingOf(StoredScorecard card) =>
        card.Standing
        ??
        [
            .. from night in card.LastNight is { } last ? [last] : Array.Empty<Night>()
            from alert in night.Alerts
            let due = night.ScheduledFor?.AddDays(alert.Date.DayNumber - night.Date.DayNumber)
            select new StandingAlert(alert)
            {
                Findings = alert.Period is { } period ? [new(alert.Kind, period, alert.Message)] : [],
                Nights = alert.Period is null && due is { } time ? [time] : [],
                Error = alert.Kind == AlertKind.Failed ? night.Error : null,
                Terms = card.Terms,
                IsScheduled = due is not null,
            },
        ];

    /// <summary>The alert told by these findings: the last period's worst in full, and the others by their number.</summary>
    public static StandingAlert Telling(this StandingAlert alert, IEnumerable<Finding> findings)
    {
        // Enough that mending the worst brings the next to light, and few enough for the scorecard's record.
        const int MostKept = 200;
        var all = findings.OrderByDescending(one => one.Period, Period.Order).ThenByDescending(one => one.Weight).Take(MostKept).ToList();
        var (first, periods) = (all[0], all.Select(one => one.Period.Label).Distinct().Skip(1).ToList());
        var models = all.Select(one => one.Series?.Model).OfType<string>().Distinct().Where(model => model != first.Series?.Model).ToList();
        var horizons = all.Where(one => one.Series?.Model == first.Series?.Model).DistinctBy(one => one.Series).Count() - 1;
        string?[] others =
        [
            horizons > 0 ? Wording.Count(horizons, "other horizon") : null,
            models.Count > 0 ? $"the model{(models.Count > 1 ? "s" : "")} {Wording.List(models, 3)}" : null,
            periods.Count > 0 ? $"the period{(periods.Count > 1 ? "s" : "")} {Wording.List(periods, 3)}" : null,
        ];
        var more = string.Join("; ", others.OfType<string>());
        return alert with
        {
            Findings = all,
            Alert = alert.Alert with
            {
                Message = first.Message + (more.Length > 0 ? $" This alert also covers {more}." : ""),
                Period = first.Period,
                Model = first.Series?.Model,
                Horizon = first.Series?.Horizon is { Length: > 0 } horizon ? horizon : null,
            },
        };
    }

    /// <summary>The alerts without some findings. One that is left with none has ended.</summary>
    public static List<StandingAlert> Without(IEnumerable<StandingAlert> alerts, Func<Finding, bool> isGone) =>
        [
            .. from standing in alerts
            let findings = standing.Findings.Where(finding => !isGone(finding)).ToList()
            where findings.Count > 0 || standing.Findings.Count == 0
            select findings.Count == standing.Findings.Count ? standing : standing.Telling(findings),
        ];

    /// <summary>The alert as users get it, with what settles it.</summary>
    public static Alert Shown(this StandingAlert standing, string scorecard)
    {
        var (alert, date) = (standing.Alert, Period.Of(standing.Alert.Date));
        var again = standing.IsScheduled
            ? $"`goteval schedule run {scorecard} --date {Period.Of(standing.Nights is [var first, ..] ? NightLog.DateOf(first) : alert.Date)}`"
            : $"`goteval score --scorecard {scorecard}` on its files";
        var period = Wording.Argument(alert.Period?.Label ?? "");
        var mend = alert.Kind switch
        {
            AlertKind.Failed => $"Mend the cause, then run {again}.",
            AlertKind.Missed or AlertKind.MissingPeriod =>
                $"{(standing.Error is null ? "Once the files are there," : "Mend the cause, then")} run {again}{(standing.Nights.Count > 1 ? ", and so on for each night" : "")}.",
            AlertKind.NoNewPeriod => $"Get the new files, then run {again}.",
            AlertKind.FewActuals => $"Get the whole actuals, then run {again}.",
            AlertKind.FewForecasts => $"Get the missing forecasts, then run {again}.",
            AlertKind.RowsLeftOut when standing.File is not null =>
                $"Mend the file in the inbox, then run {again}, or wait for the next night.",
            AlertKind.RowsLeftOut => "To score the period afresh, first get all its files back, since its scores will go for good. "
                + $"Then run `goteval forget {scorecard} --from {period} --to {period}`, and score those files.",
            _ when standing.IsPooled => $"If some rows are wrong, mend their files, then run {again}.",
            _ => $"If some rows are wrong, send the right ones with `goteval correct {scorecard}`.",
        };
        return alert with
        {
            Remedy = mend + (alert.Run is null ? "" : $" To accept it, run `goteval scorecard {scorecard} --dismiss {date}`."),
        };
    }

    public static string IdOf(string scorecard, AlertKind kind, string subject) =>
        BlobName.HashOf(Encoding.UTF8.GetBytes($"{scorecard}|{kind}|{subject}"));

    public static string NameOf(Series series) =>
        (series.Model.Length > 0 ? $"Model {Wording.Quote(series.Model)}" : "The forecast")
        + (series.Horizon.Length > 0 ? $" at horizon {Wording.Escape(series.Horizon, 20)}" : "");

    private static string TimeOf(DateTimeOffset time) => time.ToString("yyyy-MM-dd HH:mm zzz", CultureInfo.InvariantCulture);
}
