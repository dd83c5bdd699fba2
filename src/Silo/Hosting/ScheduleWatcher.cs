using GotEval.Contracts.Grains;
using GotEval.Grains.Schedules;
using GotEval.Running.Scheduling;
using GotEval.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace GotEval.Silo.Hosting;

/// <summary>Hands each schedule that appears or changes in the store to its grain, since other processes write them.</summary>
internal sealed partial class ScheduleWatcher(
    ScheduleStore store,
    ServerMarks marks,
    IGrainFactory grains,
    IHostApplicationLifetime lifetime,
    ILogger<ScheduleWatcher> logger
) : BackgroundService
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(3);

    private readonly Guid _server = Guid.NewGuid();
    private HashSet<(string Key, DateTimeOffset Modified)> _watched = [];

    /// <summary>Makes a host with reminders fire its store's schedules, and post their alerts.</summary>
    public static void AddTo(IServiceCollection services) =>
        services
            .AddSingleton<ScheduleStore>()
            .AddSingleton<ServerMarks>()
            .AddSingleton<ScheduleRunner>()
            .AddSingleton<OccurrenceStarter>()
            .AddHostedService<ScheduleWatcher>()
            .AddHostedService<AlertPoster>();

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        using var patience = new CancellationTokenSource(LookEvery);
        await marks.RemoveAsync(_server, patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(
            RepeatAsync(token => marks.RenewAsync(_server, token), ServerMarks.RenewEvery, stoppingToken),
            RepeatAsync(WatchChangedAsync, LookEvery, stoppingToken)
        );

    private async Task RepeatAsync(Func<CancellationToken, Task> step, TimeSpan pause, CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                await step(stopping);
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                LogUnwatched(error.Message);
            }

            await Task.Delay(pause, stopping);
        }
    }

    private async Task WatchChangedAsync(CancellationToken cancellationToken)
    {
        if (lifetime.ApplicationStarted.IsCancellationRequested)
        {
            var present = await store.ListAsync(cancellationToken).ToHashSetAsync(cancellationToken: cancellationToken);
            await Task.WhenAll(present.Except(_watched).Select(schedule => grains.GetGrain<IScheduleGrain>(schedule.Key).Watch()))
                .WaitAsync(cancellationToken);
            _watched = present;
        }
    }

    [LoggerMessage(LogLevel.Warning, "Could not watch the store's schedules, and will try again: {Reason}")]
    private partial void LogUnwatched(string reason);
}
