using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scorecards;
using GotEval.Running.Runs;
using GotEval.Storage;

namespace GotEval.Running.Scorecards;

/// <summary>Makes a scorecard from the runs that it has: for a schedule of the first release, or after its record was lost.</summary>
/// <remarks>It solves nothing, so it needs no silo. A correction that a later night undid stays undone.</remarks>
internal sealed class Rebuild(Backend backend, string name, DateTimeOffset now)
{
    private readonly ScorecardDraft _draft = new(backend, new StoredScorecard(name), RunId.New(now));
    private readonly RunStore _runs = new(backend.Blobs);
    private readonly ShardStore _shards = new(backend.Blobs);
    private readonly Dictionary<RunId, (RunInfo Run, RunId Origin, IReadOnlyList<Amendment> Applied)> _seen = [];

    /// <summary>The rows of some demand, with their locales' ids.</summary>
    public static IEnumerable<Amendment> RowsOf(ProductPeriod demand, Geography geography) =>
        from side in demand
            .Forecasts.Select(one => (Series: (Series?)one.Series, Rows: (LocaleValues?)one.Demand))
            .Prepend((null, demand.Actuals))
        where side.Rows is not null
        from row in side.Rows.Locales.Zip(side.Rows.Values)
        select new Amendment(new RowKey(demand.Key, side.Series, geography.Locales[row.First].Id), row.Second);

    public async Task<StoredScorecard> FromAsync(List<RunInfo> oldestFirst, Schedule? schedule, CancellationToken cancellationToken)
    {
        var known = oldestFirst.ToDictionary(run => run.Id);
        foreach (var run in oldestFirst.Where(run => !IsWhatIf(run)))
        {
            var origin = run.Origin
                ?? (
                    run.Parent is { } parent
                        ? _seen.TryGetValue(parent, out var before)
                            ? before.Origin
                            : parent
                        : run.Id
                );
            _seen[run.Id] = (run, origin, []);
            try
            {
                if (run.State == RunState.Completed)
                {
                    await EnterAsync(
                            await FedRun.ReadAsync(_runs, run with { Origin = origin }, cancellationToken).ConfigureAwait(false),
                            cancellationToken
                        )
                        .ConfigureAwait(false);
                }
                else if (run is { State: RunState.Failed, Parent: null })
                {
                    new NightWriter(backend.Blobs, _draft, run.Updated).AddFailure(run, missed: null);
                }
            }
            catch (DamagedBlobException damage)
            {
                new NightWriter(backend.Blobs, _draft, run.Updated).AddFailure(run with { Error = damage.Message }, missed: null);
            }
        }

        return await _draft.FinishAsync(now, cancellationToken).ConfigureAwait(false) with
        {
            Updated = oldestFirst.Count > 0 ? now : null,
            Rebuilt = oldestFirst.Count > 0 ? now : null,
        };

        // The first release did not mark them. Where the parent has been pruned, the schedule tells what its settings were.
        bool IsWhatIf(RunInfo run) =>
            run is { Scorecard: null, Parent: { } parent }
            && (
                known.TryGetValue(parent, out var earlier)
                    ? IsWhatIf(earlier) || !ScoreBases.AreAlike(earlier.Settings, run.Settings)
                    : schedule is not null && !ScoreBases.AreAlike(schedule.Settings, run.Settings)
            );
    }

    private async Task EnterAsync(FedRun run, CancellationToken cancellationToken)
    {
        var applied = (
            await new ScorecardStore(backend.Blobs)
                .ReadAmendmentsAsync(run.Manifest.Feed?.Amendments, cancellationToken)
                .ConfigureAwait(false)
        ).Applied;
        if (run.Info is { Scorecard: null, Parent: { } id } && _seen.TryGetValue(id, out var parent))
        {
            applied = await FindChangesAsync(run, id, parent.Applied, cancellationToken).ConfigureAwait(false);
        }

        _seen[run.Id] = (run.Info, run.Origin, applied);
        var stamp = new Stamp(run.Id, run.Info.Updated);
        var judged = await _draft.Ledger.JudgeAsync(run.Manifest, applied, cancellationToken).ConfigureAwait(false);
        var (before, tip, nights) = (_draft.Card, _draft.Card.TipOf(run.Origin), new NightWriter(backend.Blobs, _draft, stamp.Time));
        var isMerge = run.Info.PartOf is { } leader && leader == run.Info.Parent && _draft.Card.NightOf(leader)?.Origin == leader;
        var picks = await PickAsync(run, isMerge ? null : tip, applied, cancellationToken).ConfigureAwait(false);
        var changes = await _draft.TakeAsync(run, tip, picks, cancellationToken).ConfigureAwait(false);
        await (
            tip is { } corrected
                ? nights.AddCorrectionAsync(run, corrected, changes, cancellationToken)
                : nights.AddNightAsync(run, before, new(changes), cancellationToken)
        ).ConfigureAwait(false);
        _draft.Card = isMerge ? _draft.Card.With(_draft.Card.NightOf(run.Id)! with { Merged = true }) : _draft.Card;
        if (run.Manifest.Feed is { Undoes: { } withdrawn, Leader: null })
        {
            await _draft.Ledger.WithdrawAsync(withdrawn, _draft.Card.Withdrawn, stamp, cancellationToken).ConfigureAwait(false);
            _draft.Card = _draft.Card with { Withdrawn = [.. _draft.Card.Withdrawn, withdrawn] };
            return;
        }

        // The first release let a row be sent to a night that did not hold its actuals. Such a row never counted.
        var held = new Dictionary<Period, HeldScores>();
        var undone = judged[Bearing.Owed].Concat(judged[Bearing.SourceChanged]).ToAsyncEnumerable();
        _draft.Ledger.End(
            await undone.Where((row, token) => HoldsAsync(row.Row, token)).ToListAsync(cancellationToken).ConfigureAwait(false),
            stamp
        );
        var counted = await applied.ToAsyncEnumerable().Where(HoldsAsync).ToListAsync(cancellationToken).ConfigureAwait(false);
        await _draft.Ledger.AddAsync(counted, run.Origin, stamp, ScorecardDraft.FilesOf(run.Info), cancellationToken).ConfigureAwait(false);

        async ValueTask<bool> HoldsAsync(Amendment row, CancellationToken token)
        {
            var (period, product) = row.Key.Cell;
            var scores = held.GetValueOrDefault(period)
                ?? (held[period] = await HeldScores.OpenAsync(backend.Blobs, _draft.EntryOf(period), token).ConfigureAwait(false));
            var (cells, _) = await scores.FindAsync(product, token).ConfigureAwait(false);
            return cells.Count == 0 || cells.Exists(cell => scores.Entry!.Holders[cell.Holder].Run == run.Id);
        }
    }

    /// <summary>A night takes the products that it has actuals for, and a correction those of the run that it corrects.</summary>
    /// <remarks>Other models stay where the actuals add up to the same. Where they do not, the run that solved them again comes next.</remarks>
    private async Task<Dictionary<Period, Dictionary<string, Pick>?>> PickAsync(
        FedRun run,
        RunId? corrected,
        IReadOnlyList<Amendment> rows,
        CancellationToken cancellationToken
    )
    {
        var (picks, copier) = (
            new Dictionary<Period, Dictionary<string, Pick>?>(),
            await _draft.CopierForAsync(run, corrected, cancellationToken).ConfigureAwait(false)
        );
        var touched = rows.Select(row => row.Key.Cell.Period).ToHashSet();
        foreach (var period in run.Periods.OrderBy(period => period.Label, StringComparer.Ordinal))
        {
            var entry = _draft.EntryOf(period);
            if (
                corrected is null
                    ? entry is not null && RunLayers.IsBeforeLookBack(run.Info, run.Manifest, period)
                    : !touched.Contains(period) && entry?.Holders.Any(holder => holder.Run == corrected) != true
            )
            {
                continue;
            }

            var scores = await HeldScores.OpenAsync(backend.Blobs, entry, cancellationToken).ConfigureAwait(false);
            var own = picks[period] = entry is null ? null : [];
            foreach (var offered in own is null ? [] : await copier.ReadAsync(period, cancellationToken).ConfigureAwait(false))
            {
                var (cells, _) = await scores.FindAsync(offered.Product, cancellationToken).ConfigureAwait(false);
                var wins =
                    cells.Count == 0
                    || (
                        corrected is not null ? cells.Exists(cell => entry!.Holders[cell.Holder].Run == corrected)
                        : offered.HasActuals != cells[0].HasActuals ? offered.HasActuals
                        : cells.TrueForAll(cell => !entry!.Holders[cell.Holder].Origin.IsNewerThan(run.Origin))
                    );
                if (wins)
                {
                    Series[] take = [.. offered.Cells.Select(cell => cell.Series)];
                    var alike = cells.Where(cell =>
                        cell.CountActuals(run.Info.Settings).Units == offered.CountActuals(run.Info.Settings).Units
                    );
                    own![offered.Product] = new(take, [.. alike.Select(cell => cell.Series).Except(take)]);
                }
            }
        }

        return picks;
    }

    /// <summary>The first release kept no list of corrected rows, but a run's input shows them beside its parent's.</summary>
    private async Task<List<Amendment>> FindChangesAsync(
        FedRun run,
        RunId parent,
        IReadOnlyList<Amendment> inherited,
        CancellationToken cancellationToken
    )
    {
        var earlier = await _runs.ReadManifestAsync(parent, cancellationToken).ConfigureAwait(false);
        var (before, geography) = (
            new RunDemand(_shards, earlier),
            await _shards.ReadGeographyAsync(run.Manifest.Costs, cancellationToken).ConfigureAwait(false)
        );
        var rows = inherited.ToDictionary(row => row.Key);
        foreach (var input in run.Manifest.Shards.Select(shard => shard.Input).Except(earlier.Shards.Select(shard => shard.Input)))
        {
            foreach (
                var row in (await _shards.ReadDemandAsync(input, cancellationToken).ConfigureAwait(false))
                    .Objects()
                    .SelectMany(demand => RowsOf(demand, geography))
            )
            {
                var (value, hasOthers) = await before.ReadAsync(row.Key, cancellationToken).ConfigureAwait(false);
                if (!value.Equals(row.Value))
                {
                    rows[row.Key] = (rows.GetValueOrDefault(row.Key) ?? new(row.Key, 0, value, !hasOthers)) with { Value = row.Value };
                }
            }
        }

        return [.. rows.Values.OrderBy(row => row.Key.Cell)];
    }
}
