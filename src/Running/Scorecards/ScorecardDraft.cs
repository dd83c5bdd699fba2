using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;
using GotEval.Running.Runs;
using GotEval.Storage;

namespace GotEval.Running.Scorecards;

/// <summary>A scorecard while runs are entered into it. Nobody sees any of it until its record is written.</summary>
/// <param name="backend">The store and the measures.</param>
/// <param name="card">The scorecard as it stands.</param>
/// <param name="writer">The run in whose name blobs are written.</param>
internal sealed class ScorecardDraft(Backend backend, StoredScorecard card, RunId writer)
{
    private const int PeriodsInFlight = 4;

    public StoredScorecard Card { get; set; } = card;

    public Ledger Ledger { get; } = new(backend.Blobs, card.Ledgers);

    public static string FilesOf(RunInfo run) =>
        string.Join(", ", run.Input.Files.Where(file => file.Table is "forecasts" or "actuals" or "data").Select(file => file.Name));

    /// <summary>Enters a night that the scorecard has not seen.</summary>
    public async Task EnterNightAsync(FedRun run, DateTimeOffset now, CancellationToken cancellationToken)
    {
        var before = Card;
        var changes = await MergeAsync(run, run.Periods, succeeds: null, cancellationToken).ConfigureAwait(false);
        var night = new Night(run.Id, DateOf(run.Info, run.LastPeriod), RunState.Completed)
        {
            Origin = run.Origin,
            ScheduledFor = run.Info.ScheduledFor,
            Ended = now,
            LastPeriod = run.LastPeriod,
            NewPeriods = changes.Count(change => change.Before is null),
            Notes = [.. NotesOn(run, before, changes)],
        };
        Card = Card.With(
            night with
            {
                Alerts = await new NightJudge(backend.Blobs, Card, run, night).JudgeAsync(changes, cancellationToken).ConfigureAwait(false),
            }
        );
        if (NightLog.Latest(Card.Completed)?.Run == run.Id)
        {
            Card = Card with { InputOptions = run.Info.InputOptions, Terms = run.Info.Terms };
        }
    }

    /// <summary>Enters a run in place of the one that it corrects. It gains products only in the periods that it has rows for.</summary>
    public async Task EnterCorrectionAsync(
        FedRun run,
        RunId corrected,
        IEnumerable<Amendment> rows,
        DateTimeOffset now,
        CancellationToken cancellationToken
    )
    {
        var held = Card.Periods.Where(entry => entry.Holders.Any(holder => holder.Run == corrected)).Select(entry => entry.Period);
        var periods = run.Periods.Intersect(held.Concat(rows.Select(row => row.Key.Cell.Period))).ToList();
        var changes = await MergeAsync(run, periods, corrected, cancellationToken).ConfigureAwait(false);
        var earlier = Card.NightOf(corrected)
            ?? new Night(corrected, DateOf(run.Info, run.LastPeriod), RunState.Completed)
            {
                Origin = run.Origin,
                ScheduledFor = run.Info.ScheduledFor,
            };
        var night = earlier with { Run = run.Id, Ended = now, Notes = [] };
        Card = Card.With(
            night with
            {
                Alerts = await new NightJudge(backend.Blobs, Card, run, night)
                    .ReviewAsync(changes, cancellationToken)
                    .ConfigureAwait(false),
            }
        );
    }

    public void EnterFailure(RunInfo run, MissedNights? missed, DateTimeOffset now)
    {
        var night = new Night(run.Id, DateOf(run, null), RunState.Failed)
        {
            ScheduledFor = run.ScheduledFor,
            Ended = now,
            Error = run.Error,
        };
        var failed = Alerts.Of(Card.Name, night, AlertKind.Failed, run.Error ?? "The run failed.");
        Card = Card.With(night with { Alerts = missed is null ? [failed] : [failed, Alerts.OfMissed(Card.Name, missed, run.Id, now)] });
    }

    public async Task<StoredScorecard> FinishAsync(DateTimeOffset now, CancellationToken cancellationToken) =>
        Card with
        {
            Updated = now,
            Ledgers = await Ledger.WriteAsync(writer, cancellationToken).ConfigureAwait(false),
        };

    private static bool IsRepeatedBy(FedRun run, Night night) =>
        night.ScheduledFor == run.Info.ScheduledFor && (night.ScheduledFor is not null || night.LastPeriod == run.LastPeriod);

    private static DateOnly DateOf(RunInfo run, Period? last) =>
        NightLog.DateOf(
            run.ScheduledFor
                ?? (
                    last is { } period && PeriodBounds.SpanOf(period, run.InputOptions) is { } span
                        ? new(span.Start.Ticks, default)
                        : run.Created
                )
        );

    private IEnumerable<string> NotesOn(FedRun run, StoredScorecard before, List<PeriodChange> changes)
    {
        // A look-back nearly always begins in the middle of some pool, which is no news.
        var partial = changes.Where(change => change.IsRemnant && (!run.IsPooled || change.Period == run.LastPeriod));

        // Where the forecasts have left the look-back too, late actuals make no cell.
        var lone = (run.Summary.PeriodsWithActuals ?? [])
            .Where(period => !run.IsPooled && run.IsBeforeLookBack(period) && !run.Aggregates.Contains(period))
            .Intersect(before.Periods.Select(entry => entry.Period));
        if (partial.Select(change => change.Period).Concat(lone).Order(Period.Order).ToList() is { Count: > 0 } remnants)
        {
            yield return $"The files have only some rows of {Wording.List(remnants.Select(period => period.Label), 3)}, from before "
                + "--look-back, so the scorecard keeps the scores that it had. "
                + "Send such rows with `goteval correct`, or look further back.";
        }

        var mine = Card.Periods.SelectMany(entry => entry.Holders).FirstOrDefault(holder => holder.Run == run.Id);
        var previous = before.Periods.SelectMany(entry => entry.Holders).MaxBy(holder => holder.Origin, NightLog.ByAge);
        if (
            mine is not null
            && previous is not null
            && ScoreBases.Difference(Card.Bases[previous.Basis], Card.Bases[mine.Basis]) is { } differs
        )
        {
            yield return $"This run has other settings than the one before it on scorecard '{Card.Name}': {differs}. "
                + "Their scores are not comparable. To try other settings and leave the scorecard alone, use `goteval reevaluate`.";
        }
    }

    private async Task<List<PeriodChange>> MergeAsync(
        FedRun run,
        IEnumerable<Period> periods,
        RunId? succeeds,
        CancellationToken cancellationToken
    )
    {
        var entries = Card.Periods.ToDictionary(entry => entry.Period);
        var sheets = new SheetWriter(backend.Blobs, backend.Measures.For(run.Info.Settings), run.Info.GroupBy, writer);
        var merger = new PeriodMerger(
            backend.Blobs,
            sheets,
            run,
            await AddBasisAsync(run, cancellationToken).ConfigureAwait(false),
            succeeds
        )
        {
            CopiesAll = succeeds is null && Card.Completed.Any(night => IsRepeatedBy(run, night)),
        };
        var changes = await periods
            .SelectAhead(
                PeriodsInFlight,
                period => merger.MergeAsync(period, entries.GetValueOrDefault(period), cancellationToken),
                cancellationToken
            )
            .OfType<PeriodChange>()
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        changes.ForEach(change => entries[change.Period] = change.After);
        Card = Card with
        {
            Periods = [.. entries.Values.OrderBy(entry => entry.Period.Label, StringComparer.Ordinal)],
            Series = [.. Card.Series.Union(run.Manifest.Series).Order(Series.Order)],
        };
        return changes;
    }

    private async Task<int> AddBasisAsync(FedRun run, CancellationToken cancellationToken)
    {
        var costs = run.Manifest.Costs;
        var places = Card.Bases.FirstOrDefault(known => known.Costs == costs)?.Places
            ?? ScoreBases.PlacesOf(await new ShardStore(backend.Blobs).ReadGeographyAsync(costs, cancellationToken).ConfigureAwait(false));
        var basis = ScoreBases.Of(run.Info, costs, places);
        Card = Card with { Bases = [.. Card.Bases.Union([basis])] };
        return Card.Bases.ToList().IndexOf(basis);
    }
}
