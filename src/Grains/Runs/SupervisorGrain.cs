using GotEval.Contracts.Grains;
using Microsoft.Extensions.Options;
using Orleans.Concurrency;

namespace GotEval.Grains.Runs;

/// <inheritdoc cref="ISupervisorGrain"/>
[Reentrant]
internal sealed class SupervisorGrain(RunReviver reviver, IOptions<ReminderOptions> reminders) : Grain, ISupervisorGrain, IRemindable
{
    private TimeSpan Period => reminders.Value.MinimumReminderPeriod;

    // Side by side, since the reminder service can take a while to settle after a silo has died.
    public Task Watch() => Task.WhenAll(reviver.ReviveAllAsync(), this.RegisterOrUpdateReminder("revive", Period, Period));

    public Task ReceiveReminder(string reminderName, TickStatus status) => reviver.ReviveAllAsync();
}
