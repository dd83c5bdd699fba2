using GotEval.Silo.Hosting;
using GotEval.Storage.Blobs;
using Microsoft.Extensions.DependencyInjection;

namespace GotEval.Service.Tests;

public sealed class ReminderTests
{
    [Fact]
    public async Task A_real_reminder_fires_a_schedule_that_another_process_added()
    {
        var clock = new ShiftedClock();
        clock.Set(Office.Time("2025-01-12T01:30Z"));
        await using var site = await Site.StartAsync(configure: builder => builder.Services.AddSingleton<TimeProvider>(clock));
        await using var elsewhere = new EvaluationClient(new EmbeddedBackend(new FolderBlobStore(site.Store)), clock);
        await elsewhere.Inbox.DeliverAsync("2025-01-11", [25]);

        // Long enough for the server to notice the schedule while nothing is due, so that only its reminder can start the run.
        clock.Set(Office.Time("2025-01-12T01:59:52Z"));
        await elsewhere.Schedules.AddAsync(Towns.Nightly());
        await Eventually.TrueAsync("the schedule's run has ended", async () =>
            (await elsewhere.Schedules.GetAsync("nightly")).LastRun is { HasEnded: true }
        );

        var run = Assert.Single(await elsewhere.ListRunsAsync().ToListAsync());
        Assert.Equal((RunState.Completed, Office.Time("2025-01-12T02:00Z")), (run.State, run.ScheduledFor));
        Assert.True(run.Created >= run.ScheduledFor);
        Assert.True(await elsewhere.Schedules.IsServedAsync());
        await site.StopAsync();
        Assert.False(await elsewhere.Schedules.IsServedAsync());
    }

    /// <summary>Real time and real timers, on another day.</summary>
    private sealed class ShiftedClock : TimeProvider
    {
        private TimeSpan _shift;

        public void Set(DateTimeOffset now) => _shift = now - base.GetUtcNow();

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + _shift;
    }
}
