using System.Globalization;
using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;
using GotEval.Scoring;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scorecards;

/// <summary>Raises a night's alerts, against the scorecard's own past. It reads only aggregates.</summary>
/// <param name="blobs">The store.</param>
/// <param name="card">The scorecard, with the run's scores in it and without its night.</param>
/// <param name="run">The run.</param>
/// <param name="night">Its night.</param>
internal sealed class NightJudge(IBlobStore blobs, StoredScorecard card, FedRun run, Night night)
{
    /// <summary>For all models and periods of a night together. The promise is one in a hundred, and real noise has longer tails.</summary>
    public const double FalseAlarms = 0.003;

    private const int MostPeriods = 7;
    private const int ReadAhead = 8;

    private readonly List<PeriodEntry> _inTime = [.. card.Periods.OrderBy(entry => entry.Period, Period.Order)];
    private readonly Dictionary<string, Task<IReadOnlyList<Aggregate>>> _aggregates = [];

    private IEnumerable<Crossing> Crossings => Threshold.Crossings(run.Summary, run.Info.Terms);

    public async Task<List<Alert>> JudgeAsync(List<PeriodChange> changes, CancellationToken cancellationToken)
    {
        // The first night may bring years of history, which is no news.
        var isStale = IsStale(changes);
        var judged = changes
            .Where(change => (change.Before is null && changes.Count < _inTime.Count) || (change.Period == night.LastPeriod && !isStale))
            .OrderBy(change => change.Period, Period.Order)
            .TakeLast(MostPeriods)
            .ToList();
        Alert?[] alerts =
        [
            run.Manifest.Feed?.Missed is { } missed ? Alerts.OfMissed(card.Name, missed, run.Id, night.Ended) : null,
            Of(AlertKind.FewActuals, FindFew(judged) ?? FindShrunk(changes)),
            Of(
                AlertKind.NoNewPeriod,
                isStale ? new($"The files bring no period after {_inTime.LastOrDefault()?.Period}. They may be stale.") : null
            ),
            Of(AlertKind.AboveThreshold, await FindCrossingAsync(changes, cancellationToken).ConfigureAwait(false)),
            Of(AlertKind.WorseThanUsual, await FindWorseAsync(judged, cancellationToken).ConfigureAwait(false)),
        ];
        return [.. alerts.OfType<Alert>()];
    }

    /// <summary>The alerts of a night that still stand after a correction, and a threshold that it crosses anew.</summary>
    public async Task<List<Alert>> ReviewAsync(List<PeriodChange> changes, CancellationToken cancellationToken)
    {
        var judged = changes.OrderBy(change => change.Period, Period.Order).TakeLast(Math.Clamp(night.NewPeriods, 1, MostPeriods)).ToList();
        var crossing = Of(AlertKind.AboveThreshold, await FindCrossingAsync(changes, cancellationToken).ConfigureAwait(false));
        var standing = new List<Alert>();
        foreach (var alert in night.Alerts)
        {
            var stands = alert.Kind switch
            {
                AlertKind.FewActuals => FindFew(judged) is not null,
                AlertKind.WorseThanUsual => await FindWorseAsync(judged, cancellationToken).ConfigureAwait(false) is not null,
                AlertKind.AboveThreshold => crossing is not null || Crossings.Any(one => one.Period == alert.Period),
                _ => true,
            };
            standing.AddRange(stands ? [alert] : []);
        }

        return [.. standing.UnionBy(crossing is null ? [] : [crossing], alert => alert.Kind).OrderBy(alert => alert.Kind)];
    }

    private static string NameOf(Series series) =>
        (series.Model.Length > 0 ? $"Model {Wording.Quote(series.Model)}" : "The forecast")
        + (series.Horizon.Length > 0 ? $" at horizon {Wording.Escape(series.Horizon, 20)}" : "");

    private Alert? Of(AlertKind kind, Cause? cause) =>
        cause is null ? null : Alerts.Of(card.Name, night, kind, cause.Message) with { Period = cause.Period, Model = cause.Model };

    private string Distance(double? value) =>
        $"{value?.ToString(value >= 100 ? "N0" : "G3", CultureInfo.InvariantCulture)} {run.Info.Unit}".TrimEnd();

    /// <summary>A night that is run again or made up for need bring nothing new, and a pool stays open for many nights.</summary>
    private bool IsStale(List<PeriodChange> changes) =>
        night.NewPeriods == 0
        && (
            night.ScheduledFor is { } due && !run.IsPooled
                ? !card.Completed.Any(other => other.ScheduledFor > due || (other.ScheduledFor == due && other.NewPeriods > 0))
                : changes.Count > 0 && !changes.Exists(change => change.HasOtherScores)
        );

    /// <summary>A look-back scores a bad period again for weeks, which is no news while its figures stay as they were.</summary>
    private async Task<Cause?> FindCrossingAsync(List<PeriodChange> changes, CancellationToken cancellationToken)
    {
        foreach (var one in Crossings.OrderBy(one => one.Period, Period.Order).Reverse())
        {
            if (run.Manifest.Feed?.WholeFrom is null || one.Period == night.LastPeriod || await HasChangedAsync(one).ConfigureAwait(false))
            {
                return new(Describe(one), one.Period, one.Limit == Limit.FailModels ? null : one.Series.Model);
            }
        }

        return null;

        async Task<bool> HasChangedAsync(Crossing one) =>
            changes.Find(change => change.Period == one.Period) is { } change
            && (
                change.Before is null
                || FiguresOf(await AggregatesOfAsync(change.Before, cancellationToken).ConfigureAwait(false), one.Series)
                    != FiguresOf(await AggregatesOfAsync(change.After, cancellationToken).ConfigureAwait(false), one.Series)
            );

        static (double?, double?) FiguresOf(IReadOnlyList<Aggregate> rows, Series series) =>
            rows.FirstOrDefault(row => row.Series == series) is { } row ? (row.Headline, row.ActualTotal) : default;
    }

    private string Describe(Crossing crossing) =>
        crossing switch
        {
            { Limit: Limit.FailAbove } one =>
                $"{NameOf(one.Series)} scored {Distance(one.Figure)} in {one.Period}, above the limit of {Distance(run.Info.FailAbove)}.",
            { Limit: Limit.FailCoverage } one =>
                $"{NameOf(one.Series)} was scored on only {Wording.Number((long)(100 * one.Figure ?? 0))}% of the demand in {one.Period}.",
            var one => $"{NameOf(one.Series)} has no forecast for {one.Period}.",
        };

    private Cause? FindFew(List<PeriodChange> judged)
    {
        (string Noun, Func<ActualCounts, double> Count, double Cliff, bool IsSteady)[] measures =
        [
            ("products", counts => counts.Products, 0.5, true),
            ("rows", counts => counts.Rows, 0.5, true),
            ("units", counts => counts.Units, 0.1, false),
        ];

        // A pool that has just opened has the rows of only its first days.
        if (run.IsPooled && night.ScheduledFor is { } due)
        {
            judged = judged.FindAll(change => !(PeriodBounds.SpanOf(change.Period, run.Info.InputOptions)?.End > due.DateTime));
        }

        foreach (var change in Enumerable.Reverse(judged))
        {
            // Outside a schedule, several jobs may each bring a part of a period.
            var actuals = night.ScheduledFor is null ? change.After.Actuals : change.Offered;
            var (past, dayOf) = PastOf(change.After);
            foreach (var (noun, count, cliff, isSteady) in measures.Where(measure => actuals.Rows > 0 || measure.Noun != "rows"))
            {
                // Negated, so that a low count is a high reading.
                List<Reading> readings =
                [
                    .. past.Where(entry => count(entry.Actuals) > 0).Select(entry => Read(entry.Actuals, entry.Period)),
                ];
                var lately = past.Select(entry => count(entry.Actuals)).Where(one => one > 0).TakeLast(MostPeriods).ToList();
                var least = lately.Cast<double?>().Min();

                // A source that has always given a full grid has no weekly pattern to wait for.
                var share = isSteady && lately.Count >= 3 && lately.Max() == least ? 0.9 : cliff;
                var level = isSteady ? Usual.LevelExceededBy(Read(actuals, change.Period), readings, FalseAlarms / 2) : null;
                if (
                    (
                        level is { } log ? Math.Exp(-log)
                        : count(actuals) <= share * least ? least
                        : null
                    ) is
                    { } usual
                )
                {
                    return new(
                        $"The actuals of {change.Period} have {Wording.Number((long)count(actuals))} {noun}, where "
                            + $"{Wording.Number((long)Math.Round(usual))} are usual. A file may be cut off or missing.",
                        change.Period
                    );
                }

                Reading Read(ActualCounts counts, Period period) => new(-Math.Log(count(counts)), dayOf(period));
            }
        }

        return null;
    }

    private Cause? FindShrunk(List<PeriodChange> changes) =>
        night.ScheduledFor is not null
        && changes.Find(change => 2 * change.Offered.Rows < change.Before?.Actuals.Rows) is { Offered.Rows: > 0 } shrunk
            ? new(
                $"The actuals of {shrunk.Period} now have {Wording.Count(shrunk.Offered.Rows, "row")}, and had "
                    + $"{Wording.Number(shrunk.Before!.Actuals.Rows)}. "
                    + (
                        run.Manifest.Feed?.WholeFrom is null
                            ? "If they are late rows, add --look-back or send them with `goteval correct`."
                            : "A file may be cut off or missing."
                    ),
                shrunk.Period
            )
            : null;

    private async Task<Cause?> FindWorseAsync(List<PeriodChange> judged, CancellationToken cancellationToken)
    {
        var worst = (Rise: 0.0, Cause: (Cause?)null);
        foreach (var entry in judged.Select(change => change.After))
        {
            var (past, dayOf) = PastOf(entry);
            var before = await past.SelectAhead(ReadAhead, one => AggregatesOfAsync(one, cancellationToken), cancellationToken)
                .SelectMany(rows => rows)
                .ToListAsync(cancellationToken)
                .ConfigureAwait(false);
            var history = before.Where(row => row.Headline is not null).ToLookup(row => row.Series);
            var rows = (await AggregatesOfAsync(entry, cancellationToken).ConfigureAwait(false))
                .Where(row => row.Headline is not null)
                .ToList();

            // Scores near zero differ by any factor, and mean the same.
            var slight = 1e-4 * (card.BasisOf(entry).CostScale ?? 1);
            foreach (var row in rows)
            {
                var now = Read(row);
                if (
                    Usual.LevelExceededBy(now, [.. history[row.Series].Select(Read)], FalseAlarms / (rows.Count * judged.Count))
                        is { } level
                    && now.Log - level > worst.Rise
                )
                {
                    var usual = Distance(Math.Max(0, Math.Exp(level) - slight));
                    worst = (
                        now.Log - level,
                        new(
                            $"{NameOf(row.Series)} scored {Distance(row.Headline)} in {entry.Period}, where {usual} is usual.",
                            entry.Period,
                            row.Series.Model
                        )
                    );
                }
            }

            Reading Read(Aggregate row) => new(Math.Log(row.Headline.GetValueOrDefault() + slight), dayOf(row.Period.GetValueOrDefault()));
        }

        return worst.Cause;
    }

    /// <summary>The periods before one that are on its scale, and which day of the week, or hour of the day, each is.</summary>
    private (List<PeriodEntry> Past, Func<Period, int> DayOf) PastOf(PeriodEntry entry)
    {
        var basis = card.BasisOf(entry);
        var past = _inTime
            .TakeWhile(one => one.Period != entry.Period)
            .TakeLast(Usual.Memory)
            .Where(one => ScoreBases.ShareScale(card.BasisOf(one), basis))
            .ToList();
        var starts = past.Append(entry)
            .ToDictionary(one => one.Period, one => PeriodBounds.SpanOf(one.Period, run.Info.InputOptions)?.Start);
        var step = starts.Values.Zip(starts.Values.Skip(1), (earlier, later) => later - earlier).Min();
        return (past, period => (starts[period], step?.TotalDays) switch
            {
                ({ } start, < 1) => start.Hour,
                ({ } start, < 7) => (int)start.DayOfWeek,
                _ => 0,
            });
    }

    private Task<IReadOnlyList<Aggregate>> AggregatesOfAsync(PeriodEntry entry, CancellationToken cancellationToken)
    {
        return _aggregates.TryGetValue(entry.Sheet, out var known) ? known : _aggregates[entry.Sheet] = ReadAsync();

        // A damaged period of the past is only one night fewer to go by.
        async Task<IReadOnlyList<Aggregate>> ReadAsync()
        {
            try
            {
                return (await new ScorecardStore(blobs).ReadSheetAsync(entry.Sheet, cancellationToken).ConfigureAwait(false)).Aggregates;
            }
            catch (DamagedBlobException)
            {
                return [];
            }
        }
    }

    private sealed record Cause(string Message, Period? Period = null, string? Model = null);
}
