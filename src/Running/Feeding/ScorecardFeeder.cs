using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Running.Runs;
using GotEval.Running.Scorecards;
using GotEval.Storage;

namespace GotEval.Running.Feeding;

/// <summary>Enters a run into its scorecard just before the run ends, in one write of the scorecard's record.</summary>
/// <remarks>
/// The record remembers each run, so a second attempt changes nothing. If another writer came first, the work is done again on what
/// that one left: a night then takes in the correction that it missed, and a correction goes to the night that now holds its rows.
/// </remarks>
internal sealed class ScorecardFeeder(Backend backend, TimeProvider time)
{
    private readonly ScorecardBook _book = new(backend, time);
    private readonly ScorecardStore _cards = new(backend.Blobs);
    private readonly RunStore _runs = new(backend.Blobs);

    /// <returns>The run's night. Null if it stands for none.</returns>
    public async Task<Night?> FeedAsync(FedRun run, CancellationToken cancellationToken)
    {
        if (run.Manifest.Feed?.Leader is not null || NameOf(run.Info) is not { } name)
        {
            return null;
        }

        try
        {
            return (await _book.UpdateAsync(name, EnterAsync, cancellationToken).ConfigureAwait(false)).NightOf(run.Id);
        }
        catch (BadInputException refusal)
        {
            // Trying again would not help.
            throw new StoreException(refusal.Message, refusal);
        }

        async Task<StoredScorecard> EnterAsync(StoredScorecard card)
        {
            if (card.HasTaken(run.Id))
            {
                return card;
            }

            var draft = new ScorecardDraft(backend, card, run.Id);
            var amendments = await _cards.ReadAmendmentsAsync(run.Manifest.Feed?.Amendments, cancellationToken).ConfigureAwait(false);
            var tip = card.TipOf(run.Origin)
                ?? await EnterNightAsync(draft, run, amendments.Applied, cancellationToken).ConfigureAwait(false);
            await EnterRowsAsync(draft, run, amendments, tip, cancellationToken).ConfigureAwait(false);
            draft.Card = draft.Card.HasTaken(run.Id) ? draft.Card : draft.Card.Passing(run.Id);
            var entered = await draft.FinishAsync(time.GetUtcNow(), cancellationToken).ConfigureAwait(false);
            return await _runs.FindAsync(run.Id, cancellationToken).ConfigureAwait(false) is { HasEnded: false } ? entered : card;
        }
    }

    /// <summary>Lets the scorecard remember a night that failed. A failed correction changes nothing, and its sender is told.</summary>
    public async Task RecordFailureAsync(RunInfo run, MissedNights? missed, CancellationToken cancellationToken)
    {
        if (run is { Parent: null, FedScorecard: { } name })
        {
            await _book.UpdateAsync(name, EnterAsync, cancellationToken).ConfigureAwait(false);
        }

        async Task<StoredScorecard> EnterAsync(StoredScorecard card)
        {
            var draft = new ScorecardDraft(backend, card, run.Id);
            draft.EnterFailure(run, missed, time.GetUtcNow());
            return card.NightOf(run.Id) is not null
                ? card
                : await draft.FinishAsync(time.GetUtcNow(), cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Nothing says whether an unfinished re-evaluation of the first release is a what-if, so it stays out.</summary>
    private static string? NameOf(RunInfo run) => run.Scorecard ?? (run.Parent is null ? run.Schedule : null);

    /// <returns>The run that now stands for the night.</returns>
    private async Task<RunId> EnterNightAsync(
        ScorecardDraft draft,
        FedRun run,
        IReadOnlyList<Amendment> applied,
        CancellationToken cancellationToken
    )
    {
        var judged = await draft.Ledger.JudgeAsync(run.Manifest, applied, cancellationToken).ConfigureAwait(false);
        var now = time.GetUtcNow();
        draft.Ledger.End(judged[Bearing.SourceChanged].Where(row => run.Origin.IsNewerThan(row.Origin)), new Stamp(run.Id, now));
        draft.Ledger.NoteSource(applied);
        await draft.EnterNightAsync(run, now, cancellationToken).ConfigureAwait(false);
        if (judged[Bearing.Owed].Select(row => row.Row).ToList() is not { Count: > 0 } missed)
        {
            return run.Id;
        }

        var caughtUp = await FollowAsync(draft.Card, run.Info, run.Info, missed, null, cancellationToken).ConfigureAwait(false);
        await draft.EnterCorrectionAsync(caughtUp, run.Id, missed, now, cancellationToken).ConfigureAwait(false);
        return caughtUp.Id;
    }

    private async Task EnterRowsAsync(
        ScorecardDraft draft,
        FedRun run,
        RunAmendments amendments,
        RunId tip,
        CancellationToken cancellationToken
    )
    {
        var (search, byHolder) = (new HolderSearch(backend.Blobs, draft.Card), new Dictionary<RunId, List<Amendment>>());
        if (tip == run.Info.Parent)
        {
            byHolder[tip] = [];
        }

        foreach (var row in amendments.Requested)
        {
            var holder = (await search.FindAsync(row.Key.Cell, cancellationToken).ConfigureAwait(false))?.Holder.Run ?? tip;
            (byHolder.TryGetValue(holder, out var rows) ? rows : byHolder[holder] = []).Add(row);
        }

        foreach (var (holder, rows) in byHolder)
        {
            var carrier = run;
            if (holder != run.Info.Parent && holder != run.Id)
            {
                var parent = await new Corrector(backend, time, draft.Card)
                    .GetHolderAsync(holder, rows[0].Key.Cell.Period, cancellationToken)
                    .ConfigureAwait(false);
                carrier = await FollowAsync(draft.Card, run.Info, parent, rows, run.Info.Input, cancellationToken).ConfigureAwait(false);
            }

            var now = time.GetUtcNow();
            if (holder != run.Id)
            {
                await draft.EnterCorrectionAsync(carrier, holder, rows, now, cancellationToken).ConfigureAwait(false);
            }

            var laid =
                carrier == run
                    ? amendments
                    : await _cards.ReadAmendmentsAsync(carrier.Manifest.Feed?.Amendments, cancellationToken).ConfigureAwait(false);
            var made = laid.Applied.IntersectBy(rows.Select(row => row.Key), row => row.Key);
            await draft
                .Ledger.AddAsync(made, carrier.Origin, new Stamp(run.Id, now), ScorecardDraft.FilesOf(run.Info), cancellationToken)
                .ConfigureAwait(false);
        }
    }

    private async Task<FedRun> FollowAsync(
        StoredScorecard card,
        RunInfo leader,
        RunInfo parent,
        List<Amendment> rows,
        InputSummary? read,
        CancellationToken cancellationToken
    )
    {
        var run = await new Corrector(backend, time, card).FollowAsync(leader, parent, rows, read, cancellationToken).ConfigureAwait(false);
        var error = run.HasEnded ? null : await RunFollower.FollowAsync(backend, run, null, cancellationToken).ConfigureAwait(false);
        return await _runs.FindAsync(run.Id, cancellationToken).ConfigureAwait(false) is { State: RunState.Completed } completed
            ? await FedRun.ReadAsync(_runs, completed, cancellationToken).ConfigureAwait(false)
            : throw new StoreException(
                $"Run {run.Id}, which corrects run {parent.Id}, did not complete. Nothing was changed. {error}".TrimEnd()
            );
    }
}
