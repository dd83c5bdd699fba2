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
            ).ConfigureAwait(false) ?? await _cards.FindAsync(name, cancellationToken).ConfigureAwait(false);
            if (card is not null && ExpiredIn(card) is { Count: > 0 } expired)
            {
                if (
                    card.Periods.Select(entry => entry.Period).Where(expired.Contains).Order(Period.Order).ToList() is { Count: > 0 } scored
                )
                {
                    Removed[name] = scored;
                }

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
    /// <remarks>A period keeps its rows while it waits for its other side, or while some run that holds it remains.</remarks>
    /// <param name="remains">Whether a run stays.</param>
    /// <param name="isOpen">Whether an unfinished run has a period.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public async Task<List<string>> ReadNeedsAsync(
        Func<RunId, bool> remains,
        Func<Period, bool> isOpen,
        CancellationToken cancellationToken
    )
    {
        var names = new List<string>();
        await foreach (var (name, _) in _cards.ListAsync(cancellationToken).ConfigureAwait(false))
        {
            var card = await _cards.FindAsync(name, cancellationToken).ConfigureAwait(false) ?? new(name);
            card = options.DryRun ? Trim(card) : card;
            var holders = card.Periods.SelectMany(entry => entry.Holders).ToList();
            names.AddRange(holders.Select(holder => holder.Products).OfType<string>());
            names.AddRange(holders.Select(holder => card.Bases[holder.Basis].Costs).Concat(card.Ledgers.Select(entry => entry.Blob)));
            names.AddRange(card.Sources.Select(entry => entry.Blob).Append(card.Files ?? ""));
            var pruned = card
                .Periods.Where(entry => !entry.Holders.Any(holder => remains(holder.Run)) && !isOpen(entry.Period))
                .Select(entry => entry.Period);
            names.AddRange(
                await card
                    .Sources.ExceptBy(pruned, entry => entry.Period)
                    .Where(entry => _opened.Add(entry.Blob))
                    .SelectAhead(ReadAhead, entry => OrNoneAsync(_cards.ReadLayersAsync(entry, cancellationToken)), cancellationToken)
                    .SelectMany(NeedsOf)
                    .ToListAsync(cancellationToken)
                    .ConfigureAwait(false)
            );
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

    /// <summary>The rows of the files that a night under a look-back has read.</summary>
    public async Task<IEnumerable<string>> ReadNeedsOfNightAsync(string reading, CancellationToken cancellationToken)
    {
        return NeedsOf(await OrNoneAsync(ReadAsync()).ConfigureAwait(false));

        async Task<List<Layer>> ReadAsync() =>
            [
                .. (await _cards.ReadReadingAsync(reading, cancellationToken).ConfigureAwait(false)).Periods.SelectMany(period =>
                    period.Files
                ),
            ];
    }

    private static IEnumerable<string> NeedsOf(List<Layer> layers) =>
        layers.SelectMany(layer => layer.Shards.Select(shard => shard.Input).Append(layer.Costs).Append(layer.Amendments ?? ""));

    /// <summary>Rows that no readable list names are of no use to anyone.</summary>
    private static async Task<List<Layer>> OrNoneAsync(Task<List<Layer>> read)
    {
        try
        {
            return await read.ConfigureAwait(false);
        }
        catch (DamagedBlobException)
        {
            return [];
        }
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
        var periods = card
            .Periods.Select(entry => (entry.Period, Runs: entry.Holders.Select(holder => holder.Run)))
            .UnionBy(card.Sources.Select(entry => (entry.Period, Runs: new[] { entry.Newest }.AsEnumerable())), one => one.Period);
        return [.. periods.Where(one => _now.UtcDateTime - EndOf(one.Period, one.Runs) >= age).Select(one => one.Period)];

        DateTime EndOf(Period period, IEnumerable<RunId> runs) =>
            PeriodBounds.SpanOf(period, card.InputOptions)?.End
            ?? runs.Max(run => scored.GetValueOrDefault(run, card.Nights[0].Ended.UtcDateTime));
    }

    /// <summary>Corrections that still hold stay, since a later night may read their period's files again.</summary>
    private StoredScorecard Trim(StoredScorecard card) =>
        ExpiredIn(card) is { Count: > 0 } expired
            ? card with
            {
                Updated = _now,
                Periods = [.. card.Periods.Where(entry => !expired.Contains(entry.Period))],
                Sources = [.. card.Sources.Where(entry => !expired.Contains(entry.Period))],
                Standing = Alerts.Without(Alerts.StandingOf(card), finding => expired.Contains(finding.Period)),
                Ledgers = [.. card.Ledgers.Where(entry => entry.InForce > 0 || !expired.Contains(entry.Period))],
            }
            : card;
}
