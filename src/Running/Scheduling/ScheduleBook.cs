using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Running.Runs;
using GotEval.Storage;

namespace GotEval.Running.Scheduling;

/// <summary>Adds, describes and removes the schedules of a store.</summary>
internal sealed class ScheduleBook(Backend backend, TimeProvider time)
{
    private readonly ScheduleStore _store = new(backend.Blobs);

    /// <summary>Adds a schedule, whose first occurrence is the next one from now.</summary>
    /// <exception cref="BadInputException">The schedule cannot be used.</exception>
    /// <exception cref="ConflictException">The name is taken.</exception>
    public async Task<ScheduleInfo> AddAsync(Schedule schedule, bool replace, CancellationToken cancellationToken)
    {
        var now = time.GetUtcNow();
        ScheduleRules.Check(schedule, backend.Measures, now);
        var stored = await _store
            .UpdateAsync(ScheduleStore.KeyOf(schedule.Name), old => Task.FromResult<StoredSchedule?>(Over(old)), cancellationToken)
            .ConfigureAwait(false);
        return await DescribeAsync(stored!, cancellationToken).ConfigureAwait(false);

        StoredSchedule Over(StoredSchedule? old) =>
            old switch
            {
                null => new(schedule, now),
                _ when !replace => throw new ConflictException(
                    $"There is a schedule '{schedule.Name}' already. Add --replace to change it, or choose another name."
                ),
                _ when (old.Schedule.Cron, old.Schedule.TimeZone) == (schedule.Cron, schedule.TimeZone) => old with { Schedule = schedule },
                _ => old with { Schedule = schedule, HandledUntil = now },
            };
    }

    /// <summary>One schedule, with its next time and its last run.</summary>
    /// <exception cref="NotFoundException">There is no such schedule.</exception>
    public async Task<ScheduleInfo> GetAsync(string name, CancellationToken cancellationToken) =>
        await DescribeAsync(
                await _store.FindAsync(ScheduleStore.KeyOf(name), cancellationToken).ConfigureAwait(false) ?? throw NoSuch(name),
                cancellationToken
            )
            .ConfigureAwait(false);

    /// <summary>All schedules, with their next times and last runs.</summary>
    public async IAsyncEnumerable<ScheduleInfo> ListAsync([EnumeratorCancellation] CancellationToken cancellationToken)
    {
        await foreach (var (key, _) in _store.ListAsync(cancellationToken).ConfigureAwait(false))
        {
            if (await _store.FindAsync(key, cancellationToken).ConfigureAwait(false) is { } stored)
            {
                yield return await DescribeAsync(stored, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Removes a schedule. Its runs stay, and one that is under way goes on.</summary>
    /// <exception cref="NotFoundException">There is no such schedule.</exception>
    public async Task RemoveAsync(string name, CancellationToken cancellationToken)
    {
        if (!await _store.RemoveAsync(ScheduleStore.KeyOf(name), cancellationToken).ConfigureAwait(false))
        {
            throw NoSuch(name);
        }
    }

    /// <summary>Starts one extra run of a schedule, as after files that came late. Its regular times stay as they are.</summary>
    /// <exception cref="NotFoundException">There is no such schedule.</exception>
    /// <exception cref="ConflictException">The schedule's previous run has not ended.</exception>
    public async Task<RunInfo> RunNowAsync(string name, DateOnly? date, CancellationToken cancellationToken) =>
        await new ScheduleRunner(backend, time).RunNowAsync(ScheduleStore.KeyOf(name), date, cancellationToken).ConfigureAwait(false)
        ?? throw NoSuch(name);

    private static NotFoundException NoSuch(string name) =>
        new($"There is no schedule '{name}'. `goteval schedule list` shows those of a store.");

    private async Task<ScheduleInfo> DescribeAsync(StoredSchedule stored, CancellationToken cancellationToken)
    {
        var (timetable, now) = (new Timetable(stored.Schedule), time.GetUtcNow());
        var due = timetable.LatestDue(stored.HandledUntil, now);
        return new ScheduleInfo(
            stored.Schedule,
            stored.Starting?.Time ?? due ?? timetable.FirstAfter(stored.HandledUntil),
            stored.LastRun is { } last
                ? await new RunCatalog(backend.Blobs, time).FindForListingAsync(last, cancellationToken).ConfigureAwait(false)
                : null
        )
        {
            Waiting =
                stored.Starting is null && due is { } occurrence
                    ? await new AwaitedFiles(backend.Blobs, stored.Schedule, occurrence)
                        .FindAsync(now, cancellationToken)
                        .ConfigureAwait(false)
                    : null,
        };
    }
}
