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
                    _draft.EnterFailure(run, missed: null, run.Updated);
                }
            }
            catch (DamagedBlobException damage)
            {
                _draft.EnterFailure(run with { Error = damage.Message }, missed: null, run.Updated);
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
        if (_draft.Card.TipOf(run.Origin) is { } tip)
        {
            await _draft.EnterCorrectionAsync(run, tip, applied, stamp.Time, cancellationToken).ConfigureAwait(false);
        }
        else
        {
            await _draft.EnterNightAsync(run, stamp.Time, cancellationToken).ConfigureAwait(false);
        }

        // The first release let a row be sent to a night that did not hold its actuals. Such a row never counted.
        var search = new HolderSearch(backend.Blobs, _draft.Card);
        var undone = judged[Bearing.Owed].Concat(judged[Bearing.SourceChanged]).ToAsyncEnumerable();
        _draft.Ledger.End(
            await undone.Where((row, token) => HoldsAsync(row.Row, token)).ToListAsync(cancellationToken).ConfigureAwait(false),
            stamp
        );
        var counted = await applied.ToAsyncEnumerable().Where(HoldsAsync).ToListAsync(cancellationToken).ConfigureAwait(false);
        await _draft.Ledger.AddAsync(counted, run.Origin, stamp, ScorecardDraft.FilesOf(run.Info), cancellationToken).ConfigureAwait(false);

        async ValueTask<bool> HoldsAsync(Amendment row, CancellationToken token) =>
            ((await search.FindAsync(row.Key.Cell, token).ConfigureAwait(false))?.Holder.Run ?? run.Id) == run.Id;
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
