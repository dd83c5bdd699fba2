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
/// that one left. Cells that then need solving, as when a night has missed a correction, go to a re-evaluation that enters with it.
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
            await new CorrectionQueue(backend, time, name).WaitForParentAsync(run.Info, cancellationToken).ConfigureAwait(false);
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

            var draft = await ScorecardDraft.OpenAsync(backend, card, run.Id, time.GetUtcNow(), cancellationToken).ConfigureAwait(false);
            await (
                card.TipOf(run.Origin) is null
                    ? EnterNightAsync(draft, card, run, cancellationToken)
                    : EnterRevisionAsync(draft, card, run, cancellationToken)
            ).ConfigureAwait(false);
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
            new NightWriter(backend.Blobs, draft, time.GetUtcNow()).AddFailure(run, missed);
            return card.NightOf(run.Id) is not null
                ? card
                : await draft.FinishAsync(time.GetUtcNow(), cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Nothing says whether an unfinished re-evaluation of the first release is a what-if, so it stays out.</summary>
    private static string? NameOf(RunInfo run) => run.Scorecard ?? (run.Parent is null ? run.Schedule : null);

    private async Task EnterNightAsync(ScorecardDraft draft, StoredScorecard card, FedRun run, CancellationToken cancellationToken)
    {
        var carrier = await Carrier.OfAsync(backend.Blobs, run.Info, run.Manifest, cancellationToken).ConfigureAwait(false);
        var plan = new MergePlan(backend.Blobs, draft, new(run.Id, time.GetUtcNow()), (_, _) => new(carrier));
        var amendments = await _cards.ReadAmendmentsAsync(run.Manifest.Feed?.Amendments, cancellationToken).ConfigureAwait(false);
        var layers = new NightLayers(_cards, draft, plan, carrier, amendments);
        await layers.LayAsync(cancellationToken).ConfigureAwait(false);
        await plan.CorrectAsync(amendments.Requested, ScorecardDraft.FilesOf(run.Info), cancellationToken).ConfigureAwait(false);
        await plan.PlanAsync(revises: false, cancellationToken).ConfigureAwait(false);

        var scored =
            carrier.Owed.Count == 0
                ? run
                : await new Successors(backend, time, card).FollowAsync(run.Info, carrier, cancellationToken).ConfigureAwait(false);
        var news = new NightNews(await draft.TakeAsync(scored, succeeds: null, carrier.Picks, cancellationToken).ConfigureAwait(false))
        {
            LeftOut = [.. plan.LeftOut, .. layers.Reading?.LeftOut ?? []],
            Taken = plan.Taken,
            BadFiles = (await layers.WriteIndexAsync(cancellationToken).ConfigureAwait(false))
                ?.Files.Where(file => file.Error is not null)
                .ToList(),
            LastPeriod = layers.Reading?.LastPeriod,
        };
        var nights = new NightWriter(backend.Blobs, draft, time.GetUtcNow());
        await nights.AddNightAsync(run, card, news, cancellationToken).ConfigureAwait(false);
        if (scored != run)
        {
            nights.AddMerge(scored.Id, run.Id);
        }
    }

    private async Task EnterRevisionAsync(ScorecardDraft draft, StoredScorecard card, FedRun run, CancellationToken cancellationToken)
    {
        var carriers = new Carriers(backend.Blobs, card, run.Origin, [run.Info]);
        var plan = new MergePlan(backend.Blobs, draft, new(run.Id, time.GetUtcNow()), (held, product) =>
            carriers.FindAsync(held, product, cancellationToken)
        );
        await (await Revision.OfAsync(_cards, run.Manifest, cancellationToken).ConfigureAwait(false))
            .ApplyAsync(plan, draft, ScorecardDraft.FilesOf(run.Info), cancellationToken)
            .ConfigureAwait(false);
        await plan.PlanAsync(revises: true, cancellationToken).ConfigureAwait(false);

        // With no rows to change, it may still have solved some cells again.
        await carriers.OfAsync(run.Origin, cancellationToken).ConfigureAwait(false);
        foreach (var (tip, carrier) in carriers.All.Where(one => one.Carrier.Picks.Count > 0 || one.Carrier.Run.Id == run.Id))
        {
            var scored =
                carrier.Run.Id == run.Id && carrier.Owed.Count == 0
                    ? run
                    : await new Successors(backend, time, card).FollowAsync(run.Info, carrier, cancellationToken).ConfigureAwait(false);
            var changes = await draft.TakeAsync(scored, tip, carrier.Picks, cancellationToken).ConfigureAwait(false);
            await new NightWriter(backend.Blobs, draft, time.GetUtcNow())
                .AddCorrectionAsync(scored, tip, changes, cancellationToken)
                .ConfigureAwait(false);
        }
    }
}
