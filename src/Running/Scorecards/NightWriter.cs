using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Periods;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scorecards;

/// <summary>Adds runs to a scorecard's list of nights, each with its alerts, once their scores are in.</summary>
internal sealed class NightWriter(IBlobStore blobs, ScorecardDraft draft, DateTimeOffset now)
{
    /// <param name="run">The run that read the files.</param>
    /// <param name="before">The scorecard without it.</param>
    /// <param name="news">What it did.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public async Task AddNightAsync(FedRun run, StoredScorecard before, NightNews news, CancellationToken cancellationToken)
    {
        var last = news.LastPeriod ?? run.LastPeriod;
        var night = new Night(run.Id, DateOf(run.Info, last), RunState.Completed)
        {
            Origin = run.Origin,
            ScheduledFor = run.Info.ScheduledFor,
            Ended = now,
            LastPeriod = last,
            NewPeriods = news.Changes.Count(change => change.Before is null),
            Notes = [.. NotesOn(run, before)],
        };
        if (NightLog.Latest(draft.Card.Completed.Append(night))?.Run == run.Id)
        {
            draft.Card = draft.Card with { InputOptions = run.Info.InputOptions, Terms = run.Info.Terms };
        }

        var alerts = new AlertReview(blobs, draft.Card, night);
        await alerts.AfterNightAsync(run, news, cancellationToken).ConfigureAwait(false);
        Add(night, alerts);
    }

    /// <summary>Adds a run in the place of the one that it re-evaluates.</summary>
    public async Task AddCorrectionAsync(FedRun run, RunId corrected, List<PeriodChange> changes, CancellationToken cancellationToken)
    {
        var earlier = draft.Card.NightOf(corrected)
            ?? new Night(corrected, DateOf(run.Info, run.LastPeriod), RunState.Completed)
            {
                Origin = run.Origin,
                ScheduledFor = run.Info.ScheduledFor,
            };
        var night = earlier with { Run = run.Id, Ended = now, Notes = [], Merged = false };
        var alerts = new AlertReview(blobs, draft.Card, night);
        await alerts.AfterCorrectionAsync(run, changes, cancellationToken).ConfigureAwait(false);
        Add(night, alerts);
    }

    /// <summary>Adds the run that joined a night's rows with held ones. What it found has been told with the night.</summary>
    public void AddMerge(RunId merge, RunId night) =>
        draft.Card = draft.Card.With(draft.Card.NightOf(night)! with { Run = merge, Merged = true, Notes = [] });

    public void AddFailure(RunInfo run, MissedNights? missed)
    {
        var night = new Night(run.Id, DateOf(run, null), RunState.Failed)
        {
            ScheduledFor = run.ScheduledFor,
            Ended = now,
            Error = run.Error,
        };
        var alerts = new AlertReview(blobs, draft.Card, night);
        alerts.AfterFailure(missed);
        Add(night, alerts);
    }

    private static DateOnly DateOf(RunInfo run, Period? last) =>
        NightLog.DateOf(
            run.ScheduledFor
                ?? (
                    last is { } period && PeriodBounds.SpanOf(period, run.InputOptions) is { } span
                        ? new(span.Start.Ticks, default)
                        : run.Created
                )
        );

    private void Add(Night night, AlertReview alerts) =>
        draft.Card = draft.Card.With(night with { Alerts = alerts.OfNight }) with { Standing = alerts.Standing };

    private IEnumerable<string> NotesOn(FedRun run, StoredScorecard before)
    {
        var card = draft.Card;
        if (before is { SourcesSince: null, Rebuilt: null, Periods.Count: > 0 } && card.SourcesSince is not null)
        {
            yield return $"An earlier release wrote scorecard '{card.Name}', and may have lost some of its scores. "
                + $"`goteval recover {card.Name}` brings back those that its runs still have. Run it before the next prune.";
        }

        var mine = card.Periods.SelectMany(entry => entry.Holders).FirstOrDefault(holder => holder.Origin == run.Origin);
        var previous = before.Periods.SelectMany(entry => entry.Holders).MaxBy(holder => holder.Origin, NightLog.ByAge);
        if (
            mine is not null
            && previous is not null
            && ScoreBases.Difference(card.Bases[previous.Basis], card.Bases[mine.Basis]) is { } differs
        )
        {
            yield return $"This run has other settings than the one before it on scorecard '{card.Name}': {differs}. "
                + "Their scores are not comparable. To try other settings and leave the scorecard alone, use `goteval reevaluate`.";
        }
    }
}

/// <summary>What a night did to its scorecard.</summary>
/// <param name="Changes">The periods whose scores it wrote.</param>
internal sealed record NightNews(List<PeriodChange> Changes)
{
    /// <summary>The periods whose new rows it could not take in.</summary>
    public List<LeftOutRows> LeftOut { get; init; } = [];

    /// <summary>The periods whose new rows it took in, so that none of them is left out any more.</summary>
    public HashSet<Period> Taken { get; init; } = [];

    /// <summary>Under a look-back, the files that cannot be read.</summary>
    public IReadOnlyList<IndexedFile>? BadFiles { get; init; }

    /// <summary>Under a look-back, the last period of its own files.</summary>
    public Period? LastPeriod { get; init; }
}
