using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Phrasing;
using GotEval.Running.Runs;
using GotEval.Running.Scorecards;
using GotEval.Running.Submitting;
using GotEval.Storage;

namespace GotEval.Running.Feeding;

/// <summary>Has corrections that arrive together build each on the one before, and enter in that order, so that each makes one run.</summary>
/// <remarks>Nothing rests on the order but the work. A correction whose parent never enters is solved again on what the scorecard holds.</remarks>
internal sealed class CorrectionQueue(Backend backend, TimeProvider time, string scorecard)
{
    private static readonly TimeSpan LookAgainAfter = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan NudgeAfter = TimeSpan.FromSeconds(5);

    private readonly RunStore _runs = new(backend.Blobs);
    private readonly RunCatalog _catalog = new(backend.Blobs, time);

    /// <summary>Call it while holding the scorecard's <see cref="ScorecardTurn"/>.</summary>
    /// <param name="home">The night that takes the rows which no other holds.</param>
    /// <param name="revision">The change.</param>
    /// <param name="key">Names the request.</param>
    /// <param name="request">A user's request to re-evaluate that very night. Null re-evaluates the newest that holds some rows.</param>
    /// <param name="cancellationToken">Stops the submission.</param>
    /// <returns>Null for a recovery that finds nothing.</returns>
    public async Task<RunInfo?> SubmitAsync(
        RunId home,
        Revision revision,
        RunKey? key,
        RunRequest? request,
        CancellationToken cancellationToken
    )
    {
        // Listed first, so that one which enters meanwhile is in the list or in the scorecard.
        var ahead = await ListAsync(cancellationToken).ConfigureAwait(false);
        var (card, now) = (
            await new ScorecardBook(backend, time).GetAsync(scorecard, cancellationToken).ConfigureAwait(false),
            time.GetUtcNow()
        );
        ahead.RemoveAll(one => card.HasTaken(one.Run.Id));
        var draft = await ScorecardDraft.OpenAsync(backend, card, RunId.New(now), now, cancellationToken).ConfigureAwait(false);
        var carriers = new Carriers(backend.Blobs, card, home, ahead.ConvertAll(one => one.Run));
        var cells = revision.Rows.Select(row => row.Key.Cell).ToHashSet();
        foreach (var (run, earlier) in ahead)
        {
            try
            {
                var rows = earlier.Rows.FindAll(row => revision.Undoes is not null || cells.Contains(row.Key.Cell));
                await (earlier with { Rows = rows, Recovers = false })
                    .ApplyAsync(PlanOf(run.Id), draft, "", cancellationToken)
                    .ConfigureAwait(false);
            }
            catch (BadInputException)
            {
                // It will fail for the same reason, and tell its own sender.
            }
        }

        var plan = PlanOf(draft.Writer);
        await revision.ApplyAsync(plan, draft, "", cancellationToken).ConfigureAwait(false);
        await plan.PlanAsync(revises: true, cancellationToken).ConfigureAwait(false);
        var (asked, used) = (
            carriers.All.Select(one => one.Carrier).LastOrDefault(),
            carriers.All.Select(one => one.Carrier).LastOrDefault(one => one.Picks.Count > 0)
        );
        if (used is null && revision.Recovers)
        {
            return plan.LeftOut.Count == 0 ? null : throw new ConflictException($"Nothing could be recovered. {NoteOn(plan.LeftOut)}");
        }

        var carrier = (request is not null ? null : used ?? (revision.Undoes is null ? asked : null))
            ?? await carriers.OfAsync(home, cancellationToken).ConfigureAwait(false)
            ?? throw new NotFoundException($"The runs of scorecard '{scorecard}' have just been pruned. Score the files again.");
        revision = revision with
        {
            Carrier = carrier,
            Read = plan.LeftOut.Count == 0 ? revision.Read : new([], 0, 0, [NoteOn(plan.LeftOut)]),
        };
        return await new Successors(backend, time, card)
            .StartAsync(carrier.Run, request ?? Successors.RequestOn(carrier.Run) with { Key = key }, revision, cancellationToken)
            .ConfigureAwait(false);

        MergePlan PlanOf(RunId run) =>
            new(backend.Blobs, draft, new Stamp(run, now), (held, product) => carriers.FindAsync(held, product, cancellationToken));
    }

    /// <summary>Waits while the correction that a run builds on is under way.</summary>
    public async Task WaitForParentAsync(RunInfo run, CancellationToken cancellationToken)
    {
        var started = TimeProvider.System.GetTimestamp();
        while (
            run.Parent is { } id
            && await _catalog.FindForListingAsync(id, cancellationToken).ConfigureAwait(false)
                is { State: RunState.Running, Parent: not null, PartOf: null }
        )
        {
            // Its submitter may have died before any silo heard of it.
            if (TimeProvider.System.GetElapsedTime(started) > NudgeAfter)
            {
                await RunFollower.TryAdvanceAsync(backend, id, NudgeAfter, cancellationToken).ConfigureAwait(false);
            }

            await Task.Delay(LookAgainAfter, cancellationToken).ConfigureAwait(false);
        }
    }

    private static string NoteOn(List<LeftOutRows> left) =>
        $"{Wording.List(left.Select(rows => rows.Period.Label), 5)} stayed as {(left.Count == 1 ? "it was" : "they were")}, since {left[0].Reason}.";

    /// <summary>The corrections under way, oldest first. One that was interrupted is not finished behind its sender's back.</summary>
    private async Task<List<(RunInfo Run, Revision Revision)>> ListAsync(CancellationToken cancellationToken)
    {
        var ahead = new List<(RunInfo, Revision)>();
        await foreach (var id in _runs.ListActiveAsync(cancellationToken).ConfigureAwait(false))
        {
            try
            {
                if (
                    await _catalog.FindForListingAsync(id, cancellationToken).ConfigureAwait(false)
                        is { State: RunState.Running, Parent: not null, PartOf: null } run
                    && run.Scorecard == scorecard
                )
                {
                    ahead.Add(
                        (
                            run,
                            await Revision
                                .OfAsync(
                                    new(backend.Blobs),
                                    await _runs.ReadManifestAsync(id, cancellationToken).ConfigureAwait(false),
                                    cancellationToken
                                )
                                .ConfigureAwait(false)
                        )
                    );
                }
            }
            catch (DamagedBlobException)
            {
                // A prune took its submitter for dead.
            }
        }

        return ahead;
    }
}
