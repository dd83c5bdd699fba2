using System.Text.RegularExpressions;
using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Phrasing;
using GotEval.Running.Runs;
using GotEval.Storage;

namespace GotEval.Running.Scorecards;

/// <summary>Finds the scorecards of a store, and the runs that they name. One that has runs and no record is made from those.</summary>
internal sealed partial class ScorecardBook(Backend backend, TimeProvider time)
{
    private readonly ScorecardStore _cards = new(backend.Blobs);
    private readonly ScheduleStore _schedules = new(backend.Blobs);

    /// <exception cref="BadInputException">The text cannot name a schedule or a scorecard.</exception>
    public static void CheckName(string name, string noun)
    {
        if (!Name().IsMatch(name))
        {
            throw new BadInputException(
                $"'{name}' cannot name a {noun}. "
                    + "Use up to 50 letters, digits, dots, dashes and underscores, starting with a letter or digit."
            );
        }
    }

    /// <summary>Those with a record, and those of schedules, in ordinal order.</summary>
    public async Task<List<string>> ListNamesAsync(CancellationToken cancellationToken) =>
        await _cards
            .ListAsync(cancellationToken)
            .Select(card => card.Name)
            .Union(_schedules.ListAsync(cancellationToken).Select(schedule => Storage.Blobs.BlobName.Unescape(schedule.Key)))
            .Order(StringComparer.Ordinal)
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);

    /// <returns>Null when there is neither a record, nor a run, nor a schedule of that name.</returns>
    public async Task<StoredScorecard?> FindAsync(string name, CancellationToken cancellationToken) =>
        (
            await _cards.FindAsync(name, cancellationToken).ConfigureAwait(false)
            ?? await _cards
                .UpdateAsync(
                    name,
                    async card => card ?? await RebuildAsync(name, cancellationToken).ConfigureAwait(false),
                    cancellationToken
                )
                .ConfigureAwait(false)
        )
            is { } card
        && (!card.IsForgotten || await _schedules.FindAsync(ScheduleStore.KeyOf(name), cancellationToken).ConfigureAwait(false) is not null)
            ? card
            : null;

    /// <exception cref="NotFoundException">There is no such scorecard.</exception>
    public async Task<StoredScorecard> GetAsync(string name, CancellationToken cancellationToken) =>
        await FindAsync(name, cancellationToken).ConfigureAwait(false)
        ?? throw new NotFoundException(
            $"There is no scorecard {Wording.Quote(name)} in {backend.Blobs.Location}. `goteval scorecard` lists those of a store."
        );

    /// <summary>Changes a scorecard, which need not exist yet.</summary>
    public async Task<StoredScorecard> UpdateAsync(
        string name,
        Func<StoredScorecard, Task<StoredScorecard>> change,
        CancellationToken cancellationToken
    ) =>
        (
            await _cards
                .UpdateAsync(
                    name,
                    async card =>
                        await change(card ?? await RebuildAsync(name, cancellationToken).ConfigureAwait(false) ?? new(name))
                            .ConfigureAwait(false),
                    cancellationToken
                )
                .ConfigureAwait(false)
        )!;

    /// <summary>As <see cref="FindAsync"/>, for a writer: one that was forgotten stays empty, and a new one is empty too.</summary>
    public async Task<StoredScorecard> FindOrEmptyAsync(string name, CancellationToken cancellationToken) =>
        await FindAsync(name, cancellationToken).ConfigureAwait(false)
        ?? await _cards.FindAsync(name, cancellationToken).ConfigureAwait(false)
        ?? new(name);

    /// <summary>The run that <c>NAME@latest</c> or <c>NAME@DATE</c> names.</summary>
    /// <exception cref="NotFoundException">There is no such run.</exception>
    public async Task<RunInfo> ResolveAsync(string name, DateOnly? date, bool completedOnly, CancellationToken cancellationToken)
    {
        // Listed first, so that a run which ends meanwhile is in one or the other.
        var unfinished = await new RunStore(backend.Blobs)
            .ListUnfinishedAsync(cancellationToken)
            .Where(run => !completedOnly && run.FedScorecard == name && run.Parent is null)
            .Select(run => new Night(run.Id, NightLog.DateOf(run.ScheduledFor ?? run.Created), run.State)
            {
                ScheduledFor = run.ScheduledFor,
            })
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        var card =
            unfinished.Count > 0
                ? await FindAsync(name, cancellationToken).ConfigureAwait(false) ?? new(name)
                : await GetAsync(name, cancellationToken).ConfigureAwait(false);
        var ended =
            completedOnly ? card.Completed
            : date is null && card.LastNight is { } last ? [last]
            : card.Nights;
        var night = NightLog.Latest(ended.Concat(unfinished).Where(night => date is null || night.Date == date))
            ?? throw new NotFoundException(
                $"Scorecard '{name}' has no {(completedOnly ? "completed " : "")}run"
                    + $"{(date is { } day ? $" for {Period.Of(day)}" : " yet")}."
                    + (NightLog.Latest(card.Completed) is { } latest ? $" Its latest is {name}@{Period.Of(latest.Date)}." : "")
            );
        try
        {
            // A merge ends before its night does, and so before the alerts are known.
            var run = await new RunCatalog(backend.Blobs, time).GetAsync(night.Run, cancellationToken).ConfigureAwait(false);
            return night.Merged ? run with { Alerts = [.. night.Alerts.Select(alert => alert.Kind)] } : run;
        }
        catch (NotFoundException)
        {
            throw new NotFoundException(
                $"Run {night.Run}, for {Period.Of(night.Date)}, has been pruned. `goteval scorecard {name}` still gives its scores."
            );
        }
    }

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9._-]{0,49}\z")]
    private static partial Regex Name();

    private async Task<StoredScorecard?> RebuildAsync(string name, CancellationToken cancellationToken)
    {
        var runs = await new RunCatalog(backend.Blobs, time)
            .ListAsync(before: null, cancellationToken)
            .Where(run => run.FedScorecard == name && run.HasEnded)
            .Reverse()
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        var schedule = (await _schedules.FindAsync(ScheduleStore.KeyOf(name), cancellationToken).ConfigureAwait(false))?.Schedule;
        return runs.Count == 0 && schedule is null
            ? null
            : await new Rebuild(backend, name, time.GetUtcNow()).FromAsync(runs, schedule, cancellationToken).ConfigureAwait(false);
    }
}
