using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Input;
using GotEval.Running.Feeding;
using GotEval.Running.Runs;
using GotEval.Running.Scorecards;
using GotEval.Running.Submitting;
using GotEval.Storage;

namespace GotEval.Running.Scheduling;

/// <summary>Starts each occurrence of a schedule exactly once, however many processes try and wherever they die.</summary>
/// <remarks>
/// A conditional write takes the occurrence up and gives it a key. Its run is then submitted under that key, and a last
/// write records the run. Whoever finds an occurrence taken up and not recorded simply repeats the last two steps.
/// </remarks>
internal sealed class ScheduleRunner(Backend backend, TimeProvider time)
{
    /// <summary>
    /// After so many errors that might have passed, the occurrence becomes a failed run rather than block the schedule unseen.
    /// </summary>
    private const int MostFaults = 5;

    private readonly RunStore _runs = new(backend.Blobs);
    private readonly ScheduleStore _store = new(backend.Blobs);

    /// <summary>Starts the occurrence that is due, unless the previous run is unfinished. It takes as long as reading the input.</summary>
    /// <returns>The run, if there was an occurrence to start.</returns>
    public Task<RunInfo?> StartDueAsync(string key, CancellationToken cancellationToken)
    {
        return TakeUpAndStartAsync(key, TakeUpAsync, cancellationToken);

        async Task<StoredSchedule?> TakeUpAsync(StoredSchedule? current) =>
            current is { Starting: null }
            && new Timetable(current.Schedule).LatestDue(current.HandledUntil, time.GetUtcNow()) is { } due
            && await FindUnfinishedAsync(current.Schedule, cancellationToken).ConfigureAwait(false) is null
            && await new AwaitedFiles(backend.Blobs, current.Schedule, due)
                .FindAsync(time.GetUtcNow(), cancellationToken)
                .ConfigureAwait(false)
                is null
                ? current with
                {
                    Starting = NewOccurrence(due) with { Since = current.HandledUntil },
                    HandledUntil = due,
                }
                : current;
    }

    /// <returns>Null when there is no such schedule.</returns>
    public Task<RunInfo?> RunNowAsync(string key, DateOnly? date, CancellationToken cancellationToken)
    {
        return TakeUpAndStartAsync(key, TakeUpAsync, cancellationToken);

        async Task<StoredSchedule?> TakeUpAsync(StoredSchedule? current)
        {
            if (current is null)
            {
                return null;
            }

            var timetable = new Timetable(current.Schedule);
            var wanted = date is { } day ? timetable.On(day) : timetable.InZone(time.GetUtcNow());
            if (current.Starting is { } starting)
            {
                // Joining it lets a user repeat an interrupted command where no server would finish the job.
                return starting.Time.Date == wanted.Date
                    ? current
                    : throw new ConflictException(
                        $"Schedule '{current.Schedule.Name}' is still starting its run for "
                            + $"{Period.Of(DateOnly.FromDateTime(starting.Time.Date))}. Try again later, or give that date."
                    );
            }

            return await FindUnfinishedAsync(current.Schedule, cancellationToken).ConfigureAwait(false) is { } run
                ? throw new ConflictException(
                    $"Run {run.Id} of schedule '{current.Schedule.Name}' has not ended, and a schedule never overlaps itself. "
                        + "Wait for it, or cancel it."
                )
                : current with
                {
                    Starting = NewOccurrence(wanted),
                };
        }
    }

    private static Occurrence NewOccurrence(DateTimeOffset due) => new(due, Guid.NewGuid().ToString("n"));

    private async Task<RunInfo?> TakeUpAndStartAsync(
        string key,
        Func<StoredSchedule?, Task<StoredSchedule?>> takeUp,
        CancellationToken cancellationToken
    ) =>
        await _store.UpdateAsync(key, takeUp, cancellationToken).ConfigureAwait(false) is { Starting: { } occurrence } stored
            ? await StartAsync(key, stored, occurrence, cancellationToken).ConfigureAwait(false)
            : null;

    private async Task<RunInfo> StartAsync(string key, StoredSchedule taken, Occurrence occurrence, CancellationToken cancellationToken)
    {
        var schedule = taken.Schedule;
        RunInfo run;
        MissedNights? missed = null;
        try
        {
            var card = await new ScorecardBook(backend, time).FindAsync(schedule.Name, cancellationToken).ConfigureAwait(false);
            var last = taken.LastRun is { } id
                ? await new RunCatalog(backend.Blobs, time).FindForListingAsync(id, cancellationToken).ConfigureAwait(false)
                : null;
            missed = Absences.Before(
                occurrence,
                schedule,
                card,
                cancelled: last is { State: RunState.Cancelled } ? last.ScheduledFor : null
            );
            run = await RunKey.Of(occurrence).FindRunAsync(backend.Blobs, cancellationToken).ConfigureAwait(false)
                ?? await SubmitAsync(schedule, occurrence, card, missed, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            if (error is InputChangedException or not BadInputException && occurrence.Faults + 1 < MostFaults)
            {
                await RecordAsync(stored => stored with { Starting = occurrence with { Faults = occurrence.Faults + 1 } })
                    .ConfigureAwait(false);
                throw;
            }

            run = await new RunSubmitter(backend, time)
                .RecordFailureAsync(
                    RequestOf(schedule, occurrence, new() { Options = schedule.InputOptions }, missed),
                    error.Message,
                    cancellationToken
                )
                .ConfigureAwait(false);
        }

        if (run.State == RunState.Failed)
        {
            await TellScorecardAsync(run, missed, cancellationToken).ConfigureAwait(false);
        }

        await RecordAsync(stored => stored with { Starting = null, LastRun = run.Id }).ConfigureAwait(false);
        return run;

        Task RecordAsync(Func<StoredSchedule, StoredSchedule> change) =>
            _store.UpdateAsync(
                key,
                stored => Task.FromResult(stored?.Starting?.Key == occurrence.Key ? change(stored) : stored),
                cancellationToken
            );
    }

    private async Task<RunInfo> SubmitAsync(
        Schedule schedule,
        Occurrence occurrence,
        StoredScorecard? card,
        MissedNights? missed,
        CancellationToken cancellationToken
    )
    {
        var files = new NightFiles(backend.Blobs, schedule, occurrence.Time) { Latest = card?.Completed.Max(night => night.ScheduledFor) };
        var request = RequestOf(schedule, occurrence, await files.FindOwnAsync(cancellationToken).ConfigureAwait(false), missed);
        card ??= new(schedule.Name);
        List<DateTimeOffset> open = [.. Alerts.StandingOf(card).SelectMany(alert => alert.Nights), .. missed?.Times ?? []];
        return await (
            schedule.LookBack is null
                ? new RunIntake(backend, time).SubmitAsync(
                    request,
                    earlier: null,
                    new() { Missed = missed, MadeUp = open.FindAll(files.Covers) },
                    cancellationToken
                )
                : new LookBack(backend, time, files, card).SubmitAsync(request, missed, open, cancellationToken)
        ).ConfigureAwait(false);
    }

    private async Task TellScorecardAsync(RunInfo failed, MissedNights? missed, CancellationToken cancellationToken)
    {
        try
        {
            await new ScorecardFeeder(backend, time).RecordFailureAsync(failed, missed, cancellationToken).ConfigureAwait(false);
        }
        catch (DamagedBlobException)
        {
            // The run failed for this very reason, and says so. Holding the occurrence back would only block the nights after it.
        }
    }

    private static RunRequest RequestOf(Schedule schedule, Occurrence occurrence, InputSet input, MissedNights? missed) =>
        new(input, schedule.Settings)
        {
            Scorecard = schedule.Name,
            Alerts = missed is null ? [] : [AlertKind.Missed],
            Terms = schedule.Terms,
            Key = RunKey.Of(occurrence),
            Scheduled = (schedule.Name, occurrence.Time),
        };

    /// <summary>
    /// Asks the runs rather than the schedule's record, so that removing and adding a schedule cannot make it overlap either.
    /// </summary>
    private ValueTask<RunInfo?> FindUnfinishedAsync(Schedule schedule, CancellationToken cancellationToken) =>
        _runs
            .ListUnfinishedAsync(cancellationToken)
            .FirstOrDefaultAsync(run => run.Schedule == schedule.Name && run.Parent is null, cancellationToken);
}
