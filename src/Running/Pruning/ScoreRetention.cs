using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Periods;
using GotEval.Running.Runs;
using GotEval.Running.Scorecards;
using GotEval.Storage;

namespace GotEval.Running.Pruning;

/// <summary>The scorecards' side of a prune: which periods go, and which runs and blobs must stay for those that remain.</summary>
internal sealed class ScoreRetention(Backend backend, PruneRules options, TimeProvider time)
{
    private const int ReadAhead = 8;

    private readonly ScorecardStore _cards = new(backend.Blobs);
    private readonly DateTimeOffset _now = time.GetUtcNow();
    private readonly HashSet<string> _opened = [];

    /// <summary>The periods that went, by scorecard.</summary>
    public SortedDictionary<string, IReadOnlyList<Period>> Removed { get; } = new(StringComparer.Ordinal);

    /// <summary>Gives the first release's schedules their scorecards while their runs are still there, and removes old scores.</summary>
    /// <returns>The runs that must stay: each scorecard's for its latest date, unless its schedule has been removed.</returns>
    public async Task<HashSet<RunId>> ApplyAsync(List<RunInfo> runs, CancellationToken cancellationToken)
    {
        var schedules = await new ScheduleStore(backend.Blobs)
            .ListAsync(cancellationToken)
            .Select(one => one.Key)
            .ToHashSetAsync(cancellationToken: cancellationToken)
            .ConfigureAwait(false);
        var names = await _cards
            .ListAsync(cancellationToken)
            .Select(card => card.Name)
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        var latest = new HashSet<RunId>();
        foreach (var name in names.Union(runs.Where(run => run.HasEnded).Select(run => run.FedScorecard).OfType<string>()))
        {
            var card = await (
                options.DryRun
                    ? _cards.FindAsync(name, cancellationToken)
                    : new ScorecardBook(backend, time).FindAsync(name, cancellationToken)
            ).ConfigureAwait(false);
            if (card is not null && ExpiredIn(card) is { Count: > 0 } expired)
            {
                Removed[name] = [.. expired.Order(Period.Order)];
                card = options.DryRun
                    ? card
                    : await _cards
                        .UpdateAsync(name, now => Task.FromResult(now is null ? null : Trim(now)), cancellationToken)
                        .ConfigureAwait(false);
            }

            var nights = card?.Completed
                ?? runs.Where(run => run.FedScorecard == name && run.State == RunState.Completed).Reverse().Select(NightOf);
            if (NightLog.Latest(nights) is { } night && (night.ScheduledFor is null || schedules.Contains(ScheduleStore.KeyOf(name))))
            {
                latest.Add(night.Run);
            }
        }

        return latest;
    }

    /// <summary>The blobs that the scorecards now name. Of the sheets, only those that are new since the last call are read.</summary>
    public async Task<List<string>> ReadNeedsAsync(CancellationToken cancellationToken)
    {
        var names = new List<string>();
        await foreach (var (name, _) in _cards.ListAsync(cancellationToken).ConfigureAwait(false))
        {
            var card = await _cards.FindAsync(name, cancellationToken).ConfigureAwait(false) ?? new(name);
            card = options.DryRun ? Trim(card) : card;
            var holders = card.Periods.SelectMany(entry => entry.Holders).ToList();
            names.AddRange(holders.Select(holder => holder.Products).OfType<string>());
            names.AddRange(holders.Select(holder => card.Bases[holder.Basis].Costs).Concat(card.Ledgers.Select(entry => entry.Blob)));
            var fresh = card.Periods.Select(entry => entry.Sheet).Where(_opened.Add);
            names.AddRange(
                await fresh
                    .SelectAhead(ReadAhead, sheet => ReadNeedsAsync(name, sheet, cancellationToken), cancellationToken)
                    .SelectMany(more => more)
                    .ToListAsync(cancellationToken)
                    .ConfigureAwait(false)
            );
        }

        return names;
    }

    /// <summary>A dry run makes no scorecard, and goes by the runs alone.</summary>
    private static Night NightOf(RunInfo run) =>
        new(run.Id, NightLog.DateOf(run.ScheduledFor ?? run.Created), run.State) { ScheduledFor = run.ScheduledFor };

    private async Task<IEnumerable<string>> ReadNeedsAsync(string scorecard, string name, CancellationToken cancellationToken)
    {
        try
        {
            var sheet = await _cards.ReadSheetAsync(name, cancellationToken).ConfigureAwait(false);
            return [name, sheet.Groups ?? "", sheet.Unforecast ?? "", .. sheet.Parts.Select(part => part.Blob)];
        }
        catch (DamagedBlobException damage)
        {
            // Another prune may have removed it after a change replaced it. What replaced it may share its parts.
            var period = (await _cards.FindAsync(scorecard, cancellationToken).ConfigureAwait(false))
                ?.Periods.FirstOrDefault(entry => entry.Sheet == name)
                ?.Period;
            throw new StoreException(
                period is null
                    ? $"Pruning has stopped, since scorecard '{scorecard}' was changed and pruned by others meanwhile. Prune again."
                    : $"Pruning has stopped, since it cannot tell what scorecard '{scorecard}' needs for {period}: '{name}' is missing or "
                        + "damaged. Restore that blob, or score the period's files again.",
                damage
            );
        }
    }

    private HashSet<Period> ExpiredIn(StoredScorecard card)
    {
        if (options.ScoresOlderThan is not { } age)
        {
            return [];
        }

        var scored = card.Nights.ToDictionary(night => night.Run, night => night.Ended.UtcDateTime);
        return [.. card.Periods.Where(entry => _now.UtcDateTime - EndOf(entry) >= age).Select(entry => entry.Period)];

        DateTime EndOf(PeriodEntry entry) =>
            PeriodBounds.SpanOf(entry.Period, card.InputOptions)?.End
            ?? entry.Holders.Max(holder => scored.GetValueOrDefault(holder.Run, card.Nights[0].Ended.UtcDateTime));
    }

    /// <summary>Corrections that still hold stay, since a later night may read their period's files again.</summary>
    private StoredScorecard Trim(StoredScorecard card) =>
        ExpiredIn(card) is { Count: > 0 } expired
            ? card with
            {
                Updated = _now,
                Periods = [.. card.Periods.Where(entry => !expired.Contains(entry.Period))],
                Ledgers = [.. card.Ledgers.Where(entry => entry.InForce > 0 || !expired.Contains(entry.Period))],
            }
            : card;
}
