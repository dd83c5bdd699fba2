using GotEval.Contracts.Grains;
using GotEval.Storage;

namespace GotEval.Grains.Schedules;

/// <inheritdoc cref="IScheduleGrain"/>
/// <remarks>
/// Its reminder ticks once a minute, which is as fine as cron gets. The store knows what is owed, so a missed tick only delays.
/// </remarks>
internal sealed class ScheduleGrain(ScheduleStore store, OccurrenceStarter starter, TimeProvider time)
    : Grain,
        IScheduleGrain,
        IRemindable,
        IDisposable
{
    private const string Reminder = "minute";

    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    /// <summary>A tick that came a moment early would find nothing due.</summary>
    private static readonly TimeSpan AfterTheMinute = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _deactivated = new();
    private Task _starting = Task.CompletedTask;
    private bool _isWatching;

    public async Task Watch()
    {
        // Every write of the schedule brings this call from every silo, and must neither move the reminder nor hasten a retry.
        if (_isWatching)
        {
            return;
        }

        var intoMinute = TimeSpan.FromTicks(time.GetUtcNow().UtcTicks % Minute.Ticks);
        await this.RegisterOrUpdateReminder(Reminder, Minute - intoMinute + AfterTheMinute, Minute);
        _isWatching = true;
        StartDue();
    }

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        if (await store.FindAsync(this.GetPrimaryKeyString(), _deactivated.Token) is not null)
        {
            StartDue();
            return;
        }

        _isWatching = false;
        if (await this.GetReminder(Reminder) is { } reminder)
        {
            await this.UnregisterReminder(reminder);
        }
    }

    public void Dispose()
    {
        _deactivated.Cancel();
        _deactivated.Dispose();
    }

    /// <summary>Reading the input can outlast any call, so it goes on off the scheduler while the ticks keep the grain alive.</summary>
    private void StartDue()
    {
        if (_starting.IsCompleted)
        {
            var (key, stop) = (this.GetPrimaryKeyString(), _deactivated.Token);
            _starting = Task.Run(() => starter.StartDueAsync(key, stop), stop);
        }
    }
}
