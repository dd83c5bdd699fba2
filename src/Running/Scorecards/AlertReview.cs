using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Phrasing;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scorecards;

/// <summary>Brings a scorecard's standing alerts up to date after a change: it ends some, gives others their new figures, and raises more.</summary>
/// <param name="blobs">The store.</param>
/// <param name="card">The scorecard, with the change in it and without its night.</param>
/// <param name="night">The night that made the change.</param>
internal sealed class AlertReview(IBlobStore blobs, StoredScorecard card, Night night)
{
    /// <summary>A run that brings more periods than this is loading history, which is no news.</summary>
    private const int MostPeriods = 7;

    private readonly HashSet<string> _ofNight = [];
    private List<Alert> _history = [];

    public List<StandingAlert> Standing { get; private set; } = [.. Alerts.StandingOf(card)];

    /// <summary>Those that the night raised, or found again.</summary>
    public List<Alert> OfNight =>
        [
            .. Standing
                .Where(one => _ofNight.Contains(one.Alert.Id) && !one.IsDismissed)
                .Select(one => one.Shown(card.Name))
                .UnionBy(_history, alert => alert.Id)
                .OrderBy(alert => alert.Kind),
        ];

    private PeriodHistory History => field ??= new(blobs, card);

    private PeriodJudge Judge =>
        field ??= new(
            blobs,
            History,
            new(Standing),
            night.ScheduledFor is null ? null : card.Nights.Append(night).Max(one => one.ScheduledFor)
        );

    public void AfterFailure(MissedNights? missed)
    {
        // One failure tells of an occurrence, however often it was tried.
        var date = night.ScheduledFor;
        Standing =
        [
            .. Standing
                .Where(one => one is not { Alert.Kind: AlertKind.Failed, IsScheduled: false } || date is not null)
                .Where(one => one.Nights is not [var only] || only != date)
                .Select(one => one with { Nights = [.. one.Nights.Where(due => due != date)] }),
        ];
        Raise(
            new(Alerts.Of(card.Name, night, AlertKind.Failed, night.Error ?? "The run failed."))
            {
                Nights = date is { } due ? [due] : [],
                Error = night.Error ?? "",
            }
        );
        RaiseMissed(missed);
    }

    public async Task AfterNightAsync(FedRun run, NightNews news, CancellationToken cancellationToken)
    {
        var (moved, terms) = (await FindMovedAsync(news.Changes, cancellationToken).ConfigureAwait(false), run.Info.Terms);
        var gaps = new NightGaps(card, night, run.Manifest.Feed?.MadeUp ?? []);
        var isStale = night.ScheduledFor is { } due && !run.IsPooled ? gaps.IsStale(due) : news.Changes.Count > 0 && moved.Count == 0;
        var unforecast = FindUnforecast(run, news);
        ReviewGaps(gaps, run.Manifest.Feed?.Missed, isStale && unforecast.Count == 0);
        ReviewLeftOut(news);

        // A schedule's new limits hold for its earlier nights too.
        var isRestated =
            night.ScheduledFor is not null
            && Standing.Exists(one =>
                one is { IsScheduled: true, Alert.Kind: AlertKind.AboveThreshold } && !HaveSameLimits(one.Terms, terms)
            );
        Standing = Standing.ConvertAll(one => isRestated && one.IsScheduled ? one with { Terms = terms } : one);
        var judged = moved
            .Where(change => news.Changes.Exists(one => one.Before is not null) || news.Changes.Count < History.InTime.Count)
            .Select(change => change.Period);
        judged = night.LastPeriod is { } last && !isStale ? judged.Append(last) : judged;
        await ReviewFindingsAsync(isRestated ? null : [.. news.Changes.Select(change => change.Period)], cancellationToken)
            .ConfigureAwait(false);

        var findings = await FindAsync([.. judged], [.. moved.Select(change => change.Period).Union(judged)], terms, cancellationToken)
            .ConfigureAwait(false);
        findings.AddRange(unforecast);
        findings.AddRange(
            PeriodJudge
                .FindCrossings(run.Summary, terms, run.Info.Unit)
                .Where(one => EntryOf(one.Period) is null && news.LeftOut.TrueForAll(left => left.Period != one.Period))
        );
        findings.AddRange(
            news.Changes.Where(change => 2 * change.Rows.After < change.Rows.Before)
                .Select(change => PeriodJudge.FindShrunk(change.Period, change.After, change.Before!.Actuals.Rows))
                .OfType<Finding>()
        );

        // Outside a schedule each model may have a job of its own. One that has not come is lost once a later period has.
        if (night.ScheduledFor is null)
        {
            var models = run.Manifest.Series.Select(series => series.Model).ToHashSet();
            findings.RemoveAll(one =>
                one.Series is { } series
                && !models.Contains(series.Model)
                && !terms.FailModels.Contains(series.Model)
                && one.Kind is AlertKind.FewForecasts or AlertKind.AboveThreshold
            );
            if (night.NewPeriods > 0 && History.InTime is [.., var previous, var newest] && newest.Period == night.LastPeriod)
            {
                var present = (await History.ReadAsync(previous, cancellationToken).ConfigureAwait(false))
                    .Select(row => row.Series.Model)
                    .ToHashSet();
                findings.AddRange(
                    (await Judge.FindUnusualAsync(previous, 1, cancellationToken).ConfigureAwait(false)).Where(one =>
                        one is { Kind: AlertKind.FewForecasts, Series: { } series } && !present.Contains(series.Model)
                    )
                );
            }
        }

        Raise(findings, terms);
    }

    public async Task AfterCorrectionAsync(FedRun run, List<PeriodChange> changes, CancellationToken cancellationToken)
    {
        var moved = (await FindMovedAsync(changes, cancellationToken).ConfigureAwait(false)).ConvertAll(change => change.Period);
        await ReviewFindingsAsync([.. moved], cancellationToken).ConfigureAwait(false);
        var terms = night.ScheduledFor is null ? run.Info.Terms : card.Terms;
        var findings = await FindAsync(moved, moved, terms, cancellationToken).ConfigureAwait(false);

        // A correction takes no forecast away, and another model's job may be yet to come.
        findings.RemoveAll(one => one is { Kind: AlertKind.FewForecasts, Series: { } series } && !run.Manifest.Series.Contains(series));
        Raise(findings, terms);
    }

    /// <summary>Ends the findings of forgotten scores, and looks again at the others in their periods.</summary>
    public async Task AfterForgettingAsync(Func<Period, bool> covers, string? model, CancellationToken cancellationToken)
    {
        Standing = Alerts.Without(Standing, one => covers(one.Period) && (model is null || one.Series?.Model == model));
        await ReviewFindingsAsync([.. card.Periods.Select(entry => entry.Period).Where(covers)], cancellationToken).ConfigureAwait(false);
    }

    private static bool HaveSameLimits(RunTerms a, RunTerms b) =>
        (a.FailAbove, a.FailCoverage, a.CoverageOf) == (b.FailAbove, b.FailCoverage, b.CoverageOf)
        && a.FailModels.SequenceEqual(b.FailModels);

    private PeriodEntry? EntryOf(Period period) => History.InTime.FindLast(entry => entry.Period == period);

    /// <summary>A period that no model forecast has no scores, and so no figures to be judged by.</summary>
    private List<Finding> FindUnforecast(FedRun run, NightNews news) =>
        [
            .. from period in night.ScheduledFor is null || run.IsPooled ? [] : run.Summary.PeriodsWithActuals ?? []
            where
                History.InTime is [.., var last]
                && Period.Order.Compare(period, last.Period) > 0
                && news.LeftOut.TrueForAll(left => left.Period != period)
            select new Finding(AlertKind.FewForecasts, period, $"No model has a forecast for any product that sold in {period}."),
        ];

    private ValueTask<List<PeriodChange>> FindMovedAsync(List<PeriodChange> changes, CancellationToken cancellationToken) =>
        changes
            .ToAsyncEnumerable()
            .Where(async (change, token) => await History.HasMovedAsync(change, token).ConfigureAwait(false))
            .ToListAsync(cancellationToken);

    private async Task<List<Finding>> FindAsync(
        List<Period> judged,
        List<Period> limited,
        RunTerms terms,
        CancellationToken cancellationToken
    )
    {
        var entries = judged.Distinct().Order(Period.Order).Select(EntryOf).OfType<PeriodEntry>().TakeLast(MostPeriods).ToList();
        var findings = new List<Finding>();
        foreach (var entry in entries)
        {
            findings.AddRange(await Judge.FindUnusualAsync(entry, entries.Count, cancellationToken).ConfigureAwait(false));
        }

        foreach (var entry in History.InTime.IntersectBy(limited, entry => entry.Period))
        {
            findings.AddRange(await Judge.FindCrossingsAsync(entry, terms, cancellationToken).ConfigureAwait(false));
        }

        return findings;
    }

    /// <summary>Finds each standing finding of some periods again, with its new figures, or ends it. Null takes all periods.</summary>
    private async Task ReviewFindingsAsync(HashSet<Period>? periods, CancellationToken cancellationToken)
    {
        var reviewed = new List<StandingAlert>();
        foreach (var standing in Standing)
        {
            var findings = new List<Finding>();
            foreach (var old in standing.Findings)
            {
                findings.AddRange(
                    periods?.Contains(old.Period) == false || old.Kind == AlertKind.RowsLeftOut
                        ? [old]
                        : await FindAgainAsync(old, standing.Terms).ConfigureAwait(false)
                );
            }

            reviewed.AddRange(
                standing.Findings.Count == 0 ? [standing]
                : findings.Count == 0 ? []
                : [standing.Telling(findings.Distinct())]
            );
        }

        Standing = reviewed;

        async Task<IEnumerable<Finding>> FindAgainAsync(Finding old, RunTerms terms)
        {
            var entry = EntryOf(old.Period);
            List<Finding> found = old.RowsBefore is { } rows
                ? PeriodJudge.FindShrunk(old.Period, entry, rows) is { } shrunk
                    ? [shrunk]
                    : []
                : entry is null
                    ? []
                    : old.Kind == AlertKind.AboveThreshold
                        ? await Judge.FindCrossingsAsync(entry, terms, cancellationToken).ConfigureAwait(false)
                        : await Judge.FindAgainAsync(entry, old, cancellationToken).ConfigureAwait(false);
            return found.Where(one => one.Kind == old.Kind && (old.Series ?? one.Series) == one.Series);
        }
    }

    private void ReviewGaps(NightGaps gaps, MissedNights? missed, bool isStale)
    {
        RaiseMissed(missed);
        _history = [.. Standing.Where(one => _ofNight.Contains(one.Alert.Id)).Select(one => one.Alert)];
        var known = Standing.Select(one => one.Alert.Id).ToHashSet();
        Standing = [.. Standing.SelectMany(one => IsGap(one) ? gaps.Review(one) : [one])];
        _ofNight.UnionWith(Standing.Select(one => one.Alert.Id).Except(known));
        if (isStale)
        {
            var message =
                night.ScheduledFor is { } due && gaps.AbsentOn(due) is { } absent
                    ? $"The files do not bring the period {absent}. They may be stale."
                : card.InputOptions.IsPooled ? "The files of this night change no score. They may be empty or stale."
                : $"The files bring no period after {History.InTime.LastOrDefault()?.Period}. They may be stale.";
            Raise(
                new(Alerts.Of(card.Name, night, AlertKind.NoNewPeriod, message)) { Nights = night.ScheduledFor is { } time ? [time] : [] }
            );
        }

        static bool IsGap(StandingAlert one) =>
            one.Alert.Kind is AlertKind.Failed or AlertKind.Missed or AlertKind.MissingPeriod or AlertKind.NoNewPeriod;
    }

    private void ReviewLeftOut(NightNews news)
    {
        Standing = Alerts.Without(Standing, one => one.Kind == AlertKind.RowsLeftOut && news.Taken.Contains(one.Period));
        Raise(
            news.LeftOut.ConvertAll(left => new Finding(
                AlertKind.RowsLeftOut,
                left.Period,
                $"New rows for {left.Period} were left out, since {left.Reason}.{(EntryOf(left.Period) is null ? "" : " Its scores are as they were.")}"
            )),
            RunTerms.None
        );
        if (news.BadFiles is not { } files)
        {
            return;
        }

        var bad = files.ToDictionary(file => $"{file.Key}|{file.Version}");
        Standing.RemoveAll(one => one.File is not null && !bad.ContainsKey(one.File));
        foreach (var (key, file) in bad)
        {
            var (known, date) = (Standing.Find(one => one.File == key), NightLog.DateOf(file.Night));
            var alert = Alerts.Of(
                card.Name,
                night,
                AlertKind.RowsLeftOut,
                $"The file {Wording.FileName(file.Name)} is left out. {file.Error}",
                key
            );
            Standing.RemoveAll(one => one.File == key);
            Raise(
                known is null
                    ? new(alert with { Date = file.Night == default ? night.Date : date }) { File = key }
                    : known with
                    {
                        Alert = known.Alert with { Message = alert.Message },
                    }
            );
        }
    }

    private void RaiseMissed(MissedNights? missed)
    {
        if (missed is not null)
        {
            Raise(Alerts.OfMissed(card.Name, missed, night.Run, night.Ended));
        }
    }

    /// <summary>One alert of each kind, for the findings that no standing alert has.</summary>
    private void Raise(List<Finding> findings, RunTerms terms)
    {
        var known = Standing
            .SelectMany(one => one.Findings, (one, finding) => (finding.Key, one.Alert.Id))
            .ToLookup(one => one.Key, one => one.Id);
        _ofNight.UnionWith(findings.SelectMany(finding => known[finding.Key]));
        foreach (var kind in findings.Where(finding => !known.Contains(finding.Key)).GroupBy(finding => finding.Kind))
        {
            Raise(
                new StandingAlert(Alerts.Of(card.Name, night, kind.Key, "")) { Terms = terms }.Telling(
                    kind.DistinctBy(finding => finding.Key)
                )
            );
        }
    }

    private void Raise(StandingAlert alert)
    {
        Standing.RemoveAll(one => one.Alert.Id == alert.Alert.Id);
        Standing.Add(
            alert with
            {
                IsScheduled = alert.IsScheduled || night.ScheduledFor is not null,
                IsPooled = card.InputOptions.IsPooled,
            }
        );
        _ofNight.Add(alert.Alert.Id);
    }
}
