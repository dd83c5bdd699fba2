using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Phrasing;
using GotEval.Running.Runs;
using GotEval.Running.Scorecards;
using GotEval.Running.Sources;
using GotEval.Running.Submitting;
using GotEval.Storage;

namespace GotEval.Running.Feeding;

/// <summary>Removes scores from a scorecard, with the rows and corrections behind them. Its runs stay.</summary>
internal sealed class Forgetter(Backend backend, TimeProvider time, string name)
{
    private readonly ScorecardBook _book = new(backend, time);
    private readonly ScorecardStore _cards = new(backend.Blobs);

    /// <summary>With no model and no range, the whole scorecard goes.</summary>
    /// <returns>The periods that lose scores, and how many cells those are.</returns>
    /// <exception cref="BadInputException">The scorecard has nothing of the kind, or a run of it has not ended.</exception>
    public async Task<(List<Period> Periods, long Cells)> ForgetAsync(
        string? model,
        string? from,
        string? to,
        bool dryRun,
        CancellationToken cancellationToken
    )
    {
        // An empty variable in a script must not widen the range to everything.
        if (new[] { from, to }.Any(end => end is not null && string.IsNullOrWhiteSpace(end)))
        {
            throw new BadInputException("--from and --to need a period, such as 2025-03-01. Leave one out for an open end.");
        }

        var card = await _book.GetAsync(name, cancellationToken).ConfigureAwait(false);
        if (dryRun)
        {
            return (await FindAsync(card, model, from, to, cancellationToken).ConfigureAwait(false)).Scores;
        }

        var lease = new RunPublisher(backend.Blobs, key: null);
        await using var releases = lease.ConfigureAwait(false);
        await lease.HoldOffPruningAsync(cancellationToken).ConfigureAwait(false);
        if (
            await new RunStore(backend.Blobs)
                .ListUnfinishedAsync(cancellationToken)
                .FirstOrDefaultAsync(run => run.FedScorecard == name, cancellationToken)
                .ConfigureAwait(false) is
            { } run
        )
        {
            throw new ConflictException(
                $"Run {run.Id} of scorecard '{name}' has not ended, and could bring the scores back. Wait for it, or cancel it."
            );
        }

        var gone = (new List<Period>(), 0L);
        await _book.UpdateAsync(name, RemoveAsync, cancellationToken).ConfigureAwait(false);
        return gone;

        async Task<StoredScorecard> RemoveAsync(StoredScorecard current)
        {
            var now = time.GetUtcNow();
            (gone, var covered) = await FindAsync(current, model, from, to, cancellationToken).ConfigureAwait(false);
            if ((model ?? from ?? to) is null)
            {
                return new(name)
                {
                    IsForgotten = true,
                    SourcesSince = now,
                    Standing = [],
                };
            }

            var draft = await ScorecardDraft.OpenAsync(backend, current, RunId.New(now), now, cancellationToken).ConfigureAwait(false);
            covered.UnionWith((from ?? to) is null ? draft.Sources.Periods : []);
            await (
                model is null
                    ? RemovePeriodsAsync(draft, covered, cancellationToken)
                    : RemoveModelAsync(draft, covered, model, cancellationToken)
            ).ConfigureAwait(false);
            if (model is not null && (from ?? to) is null)
            {
                draft.Card = draft.Card with { Series = [.. draft.Card.Series.Where(series => series.Model != model)] };
            }

            var alerts = new AlertReview(backend.Blobs, draft.Card, new(draft.Writer, default, RunState.Completed));
            await alerts.AfterForgettingAsync(covered.Contains, model, cancellationToken).ConfigureAwait(false);
            return await draft.FinishAsync(now, cancellationToken).ConfigureAwait(false) with { Standing = alerts.Standing };
        }
    }

    /// <summary>The scores that go, and all periods of the range that the scorecard knows anything of.</summary>
    private async Task<((List<Period>, long) Scores, HashSet<Period> Covered)> FindAsync(
        StoredScorecard card,
        string? model,
        string? from,
        string? to,
        CancellationToken cancellationToken
    )
    {
        if (model is not null && card.Series.All(series => series.Model != model))
        {
            throw new NotFoundException(
                $"Scorecard '{name}' has no model {Wording.Quote(model)}. It has {Wording.List(card.Series.Select(series => series.Model).Distinct())}."
            );
        }

        var index = await _cards.ReadIndexAsync(card.Files, cancellationToken).ConfigureAwait(false);
        var known = card
            .Periods.Select(entry => entry.Period)
            .Union(card.Sources.Select(entry => entry.Period))
            .Union(card.Ledgers.Select(entry => entry.Period))
            .Union(index.Files.SelectMany(file => file.Periods.Concat(file.Unheld)))
            .Union(Alerts.StandingOf(card).SelectMany(alert => alert.Findings, (_, finding) => finding.Period))
            .ToList();
        var covered = known.Where(PeriodRange.Of(from, to, known, card.InputOptions).Contains).ToHashSet();
        if (covered.Count == 0 && (from ?? to) is not null)
        {
            throw new NotFoundException(
                $"Scorecard '{name}' has no period in that range, so nothing was changed. `goteval scorecard` shows its first and last."
            );
        }

        var rows = await new PeriodHistory(backend.Blobs, card)
            .ReadAsync([.. card.Periods.Where(entry => covered.Contains(entry.Period))], cancellationToken)
            .ConfigureAwait(false);
        rows.RemoveAll(row => model is not null && row.Series.Model != model);
        return (
            ([.. rows.Select(row => row.Period.GetValueOrDefault()).Distinct().Order(Period.Order)], rows.Sum(row => row.Cells)),
            covered
        );
    }

    private async Task RemovePeriodsAsync(ScorecardDraft draft, HashSet<Period> periods, CancellationToken cancellationToken)
    {
        foreach (var period in periods)
        {
            draft.Sources.Set(period, []);
            await draft.Ledger.ForgetAsync(period, model: null, cancellationToken).ConfigureAwait(false);
        }

        draft.Apply([.. periods.Select(period => new PeriodChange(period, null, null))]);
        if (draft.Card.Files is not null)
        {
            var index = await _cards.ReadIndexAsync(draft.Card.Files, cancellationToken).ConfigureAwait(false);
            var files = index.Files.Select(file => file.Without(periods));
            draft.Card = draft.Card with
            {
                Files = await _cards.WriteAsync(index with { Files = [.. files] }, draft.Writer, cancellationToken).ConfigureAwait(false),
            };
        }
    }

    private async Task RemoveModelAsync(ScorecardDraft draft, HashSet<Period> periods, string model, CancellationToken cancellationToken)
    {
        var changes = new List<PeriodChange>();
        foreach (var period in periods)
        {
            var layers = await draft.ReadLayersAsync(period, cancellationToken).ConfigureAwait(false);
            draft.Sources.Set(
                period,
                LayerStack.InOrder(
                    layers.Select(layer => layer with { Sides = [.. layer.Sides.Where(side => side.Series?.Model != model)] })
                )
            );
            await draft.Ledger.ForgetAsync(period, model, cancellationToken).ConfigureAwait(false);
            var held = await HeldScores.OpenAsync(backend.Blobs, draft.EntryOf(period), cancellationToken).ConfigureAwait(false);
            if (held.Entry is { } entry && held.Sheet.Aggregates.Any(row => row.Series.Model == model))
            {
                var groupBy = held.Sheet.Groups is { } groups
                    ? (await _cards.ReadGroupsAsync(groups, cancellationToken).ConfigureAwait(false)).GroupBy
                    : null;
                var (mix, writer) = (
                    new PeriodMix(period, held, run: null, succeeds: null),
                    draft.SheetsFor(draft.Card.BasisOf(entry).Settings, groupBy)
                );
                await mix.RemoveAsync(model, writer, cancellationToken).ConfigureAwait(false);
                changes.Add(new(period, entry, await mix.WriteAsync(writer, cancellationToken).ConfigureAwait(false)));
            }
        }

        draft.Apply(changes);
    }
}
