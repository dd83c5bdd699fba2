using GotEval.Contracts;
using GotEval.Running.Runs;
using GotEval.Running.Scheduling;
using GotEval.Storage;

namespace GotEval.Client;

/// <summary>The schedules of a store. Any <c>goteval serve</c> on that store notices a change within seconds, and fires them.</summary>
public sealed class Schedules
{
    private readonly ScheduleBook _book;
    private readonly ServerMarks _servers;

    internal Schedules(Backend backend, TimeProvider time) =>
        (_book, _servers) = (new ScheduleBook(backend, time), new ServerMarks(backend.Blobs));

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
        return await _book.AddAsync(schedule, replace, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>One schedule, with its next time and its last run.</summary>
    /// <exception cref="NotFoundException">There is no such schedule.</exception>
    public Task<ScheduleInfo> GetAsync(string name, CancellationToken cancellationToken = default) =>
        _book.GetAsync(name, cancellationToken);

    /// <summary>All schedules, with their next times and last runs.</summary>
    public IAsyncEnumerable<ScheduleInfo> ListAsync(CancellationToken cancellationToken = default) => _book.ListAsync(cancellationToken);

    /// <summary>Removes a schedule. Its runs stay, and one that is under way goes on.</summary>
    /// <exception cref="NotFoundException">There is no such schedule.</exception>
    public Task RemoveAsync(string name, CancellationToken cancellationToken = default) => _book.RemoveAsync(name, cancellationToken);

    /// <summary>Starts one extra run of a schedule, as after files that came late. Its regular times stay as they are.</summary>
    /// <param name="name">The schedule.</param>
    /// <param name="date">The date for its placeholders. Null takes today in the schedule's zone.</param>
    /// <param name="cancellationToken">Stops the submission.</param>
    /// <returns>The run. With missing or bad input it is a failed run, as it would be at night.</returns>
    /// <exception cref="NotFoundException">There is no such schedule.</exception>
    /// <exception cref="ConflictException">The schedule's previous run has not ended.</exception>
    public Task<RunInfo> RunNowAsync(string name, DateOnly? date = null, CancellationToken cancellationToken = default) =>
        _book.RunNowAsync(name, date, cancellationToken);

    /// <summary>Whether a <c>goteval serve</c> has worked on this store within the last minute. Without one, no schedule fires.</summary>
    public async Task<bool> IsServedAsync(CancellationToken cancellationToken = default) =>
        await _servers.AnyAsync(cancellationToken).ConfigureAwait(false);
}
