using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Running.Runs;
using GotEval.Running.Scorecards;
using GotEval.Running.Submitting;
using GotEval.Storage;

namespace GotEval.Running.Feeding;

/// <summary>Starts runs with what their scorecard asks of them: a night takes the corrections that hold, and a what-if stays out.</summary>
internal sealed class RunIntake(Backend backend, TimeProvider time)
{
    private readonly RunSubmitter _submitter = new(backend, time);
    private readonly ScorecardBook _book = new(backend, time);

    /// <inheritdoc cref="RunSubmitter.SubmitAsync"/>
    public async Task<RunInfo> SubmitAsync(RunRequest request, RunInfo? earlier, RunFeed? feed, CancellationToken cancellationToken)
    {
        if (request.Scorecard is not { } name)
        {
            return await _submitter.SubmitAsync(request, earlier, cancellationToken).ConfigureAwait(false);
        }

        ScorecardBook.CheckName(name, "scorecard");
        if (
            earlier is null
            && (await _book.FindAsync(name, cancellationToken).ConfigureAwait(false))
                ?.Completed.OrderBy(night => night.Origin, NightLog.ByAge)
                .LastOrDefault()
                is { } previous
        )
        {
            earlier = await new RunCatalog(backend.Blobs, time).FindForListingAsync(previous.Run, cancellationToken).ConfigureAwait(false);
        }

        return await _submitter
            .SubmitAsync(request with { Amend = KeepCorrectionsAsync }, earlier, cancellationToken)
            .ConfigureAwait(false);

        async Task<(RunInfo, RunManifest)> KeepCorrectionsAsync(RunInfo run, RunManifest manifest)
        {
            var ledger = new Ledger(backend.Blobs, (await _book.FindAsync(name, cancellationToken).ConfigureAwait(false))?.Ledgers ?? []);
            var owed = (await ledger.JudgeAsync(manifest, [], cancellationToken).ConfigureAwait(false))[Bearing.Owed]
                .Select(row => row.Row)
                .ToList();
            var note = Amender.NoteOn(owed.Count, name);
            return (
                owed.Count == 0 ? run : run with { Input = run.Input with { Notes = [.. run.Input.Notes, note] } },
                await new Amender(backend.Blobs)
                    .LayAsync(manifest with { Feed = feed }, RunAmendments.None, owed, cancellationToken)
                    .ConfigureAwait(false)
            );
        }
    }

    /// <inheritdoc cref="RunSubmitter.ReevaluateAsync"/>
    public async Task<RunInfo> ReevaluateAsync(
        RunInfo parent,
        RunRequest request,
        IReadOnlyList<string> products,
        IReadOnlyList<string> periods,
        CancellationToken cancellationToken
    )
    {
        var hasRows = request.Input is not { Forecasts.Count: 0, Actuals.Count: 0, Data.Count: 0 };
        var isWhatIf =
            parent.WhatIf
            || !ScoreBases.AreAlike(parent.Settings, await ResolveAsync(request.Settings, parent, cancellationToken).ConfigureAwait(false))
            || (request.Input.ProductTable.Count > 0 && !hasRows);
        if (!isWhatIf && parent.FedScorecard is { } name)
        {
            var card = await _book.FindOrEmptyAsync(name, cancellationToken).ConfigureAwait(false);

            // A completed run of the first release that its scorecard left out was a what-if.
            isWhatIf = parent is { Scorecard: null, Parent: not null, State: RunState.Completed } && card.NightOf(parent.Id) is null;
            if (!isWhatIf)
            {
                return await new Corrector(backend, time, card)
                    .ReviseAsync(parent, request, new(products, periods), cancellationToken)
                    .ConfigureAwait(false);
            }
        }

        return await _submitter
            .ReevaluateAsync(parent, request with { Amend = Mark }, products, periods, cancellationToken)
            .ConfigureAwait(false);

        // Jobs that read a schedule's newest run must not find a what-if either.
        Task<(RunInfo, RunManifest)> Mark(RunInfo run, RunManifest manifest) =>
            Task.FromResult(
                (
                    run with
                    {
                        WhatIf = isWhatIf,
                        Origin = parent.Origin ?? parent.Id,
                        Schedule = null,
                        ScheduledFor = null,
                    },
                    manifest with
                    {
                        Feed = null,
                    }
                )
            );
    }

    private async Task<ScoreSettings> ResolveAsync(ScoreSettings settings, RunInfo parent, CancellationToken cancellationToken)
    {
        if (!settings.AutoLambda || parent.Cells == 0)
        {
            return settings;
        }

        var manifest = await new RunStore(backend.Blobs).ReadManifestAsync(parent.Id, cancellationToken).ConfigureAwait(false);
        return Scoring.Demand.AutoLambda.Resolve(
            settings,
            await new ShardStore(backend.Blobs).ReadGeographyAsync(manifest.Costs, cancellationToken).ConfigureAwait(false)
        );
    }
}
