using System.Runtime.CompilerServices;
using GotEval.Client.Scheduling;
using GotEval.Contracts;
using GotEval.Storage;

namespace GotEval.Client;

/// <summary>The schedules of a store. Any <c>goteval serve</c> on that store notices a change within seconds, and fires them.</summary>
public sealed class Schedules
{
    private readonly EvaluationClient _client;
    private readonly TimeProvider _time;
    private readonly ScheduleStore _store;

    internal Schedules(EvaluationClient client, TimeProvider time)
    {
        _client = client;
        _time = time;
        _store = new ScheduleStore(client.Backend.Blobs);
        Runner = new ScheduleRunner(client, _store, time);
    }

    internal ScheduleRunner Runner { get; }

    /// <summary>Adds a schedule, whose first occurrence is the next one from now.</summary>
    /// <param name="schedule">The schedule.</param>
    /// <param name="replace">
    /// Whether it may replace one of the same name. That one's last run, and any occurrence that it owes, carry over.
    /// </param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="BadInputException">The schedule cannot be used.</exception>
    /// <exception cref="ConflictException">The name is taken.</exception>
    public async Task<ScheduleInfo> AddAsync(Schedule schedule, bool replace = false, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        var now = _time.GetUtcNow();
        ScheduleRules.Check(schedule, now);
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
    public async Task<ScheduleInfo> GetAsync(string name, CancellationToken cancellationToken = default) =>
        await DescribeAsync(
                await _store.FindAsync(ScheduleStore.KeyOf(name), cancellationToken).ConfigureAwait(false) ?? throw NoSuch(name),
                cancellationToken
            )
            .ConfigureAwait(false);

    /// <summary>All schedules, with their next times and last runs.</summary>
    public async IAsyncEnumerable<ScheduleInfo> ListAsync([EnumeratorCancellation] CancellationToken cancellationToken = default)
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
    public async Task RemoveAsync(string name, CancellationToken cancellationToken = default)
    {
        if (!await _store.RemoveAsync(ScheduleStore.KeyOf(name), cancellationToken).ConfigureAwait(false))
        {
            throw NoSuch(name);
        }
    }

    /// <summary>Starts one extra run of a schedule, as after files that came late. Its regular times stay as they are.</summary>
    /// <param name="name">The schedule.</param>
    /// <param name="date">The date for its placeholders. Null takes today in the schedule's zone.</param>
    /// <param name="cancellationToken">Stops the submission.</param>
    /// <returns>The run. With missing or bad input it is a failed run, as it would be at night.</returns>
    /// <exception cref="NotFoundException">There is no such schedule.</exception>
    /// <exception cref="ConflictException">The schedule's previous run has not ended.</exception>
    public async Task<RunInfo> RunNowAsync(string name, DateOnly? date = null, CancellationToken cancellationToken = default) =>
        await Runner.RunNowAsync(ScheduleStore.KeyOf(name), date, cancellationToken).ConfigureAwait(false) ?? throw NoSuch(name);

    /// <summary>Whether a <c>goteval serve</c> has worked on this store within the last minute. Without one, no schedule fires.</summary>
    public async Task<bool> IsServedAsync(CancellationToken cancellationToken = default) =>
        await new ServerMarks(_client.Backend.Blobs).AnyAsync(cancellationToken).ConfigureAwait(false);

    private static NotFoundException NoSuch(string name) =>
        new($"There is no schedule '{name}'. `goteval schedule list` shows those of a store.");

    private async Task<ScheduleInfo> DescribeAsync(StoredSchedule stored, CancellationToken cancellationToken)
    {
        var timetable = new Timetable(stored.Schedule);
        return new ScheduleInfo(
            stored.Schedule,
            stored.Starting?.Time
                ?? timetable.LatestDue(stored.HandledUntil, _time.GetUtcNow())
                ?? timetable.FirstAfter(stored.HandledUntil),
            stored.LastRun is { } last ? await _client.FindForListingAsync(last, cancellationToken).ConfigureAwait(false) : null
        );
    }
}
