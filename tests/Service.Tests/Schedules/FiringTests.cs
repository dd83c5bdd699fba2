namespace GotEval.Service.Tests;

public sealed class FiringTests
{
    [Fact]
    public async Task An_occurrence_starts_when_it_is_due_and_only_then()
    {
        await using var office = new Office();
        await office.Client.Inbox.DeliverAsync("2025-01-11", [10, 30]);
        var added = await office.Client.Schedules.AddAsync(Towns.Nightly(zone: "America/New_York") with { FailAbove = 19 });

        Assert.Equal(Office.Time("2025-01-12T07:00Z"), added.Next);
        Assert.Null(await office.TickAsync("2025-01-12T06:59:59Z"));
        var run = await office.FinishAsync(await office.TickAsync("2025-01-12T07:00Z"));
        Assert.Null(await office.TickAsync("2025-01-12T07:01Z", office.Another()));

        Assert.Equal(new[] { 10, 30 }, await office.ScoresOfAsync(run));
        var info = await office.Client.Schedules.GetAsync("nightly");
        Assert.Equal((run.Id, "nightly", added.Next, true), (info.LastRun?.Id, run.Schedule, run.ScheduledFor, run.ThresholdCrossed));
        Assert.Equal(Office.Time("2025-01-13T07:00Z"), info.Next);
    }

    [Fact]
    public async Task Silos_that_tick_at_once_make_one_run_between_them()
    {
        await using var office = new Office();
        await office.Client.Schedules.AddAsync(Towns.Nightly());
        for (var day = 11; day < 16; day++)
        {
            await office.Client.Inbox.DeliverAsync($"2025-01-{day}", [day]);
            office.Clock.SetUtcNow(Office.Time($"2025-01-{day + 1}T02:00Z"));

            var started = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Task.Run(() => office.TickAsync(silo: office.Another()))));

            await office.FinishAsync(Assert.Single(started.OfType<RunInfo>().DistinctBy(run => run.Id)));
        }

        Assert.Equal(5, (await office.RunsAsync()).Count);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_silo_that_dies_at_any_step_leaves_exactly_one_run_after_the_restart(bool filesCame)
    {
        await using var office = new Office("2025-01-01T12:00Z");
        await office.Client.Schedules.AddAsync(Towns.Nightly());
        Death death;
        var nights = 0;
        do
        {
            death = new Death(changesAllowed: nights++);
            if (filesCame)
            {
                await office.Client.Inbox.DeliverAsync($"2025-01-{nights:00}", [nights]);
            }

            await Record.ExceptionAsync(() => office.TickAsync($"2025-01-{nights + 1:00}T02:00Z", office.Another(death.Hook)));
            await office.TickAsync();

            var runs = await office.RunsAsync();
            Assert.Equal(nights, runs.Count);
            Assert.Equal(runs[0].Id, (await office.Client.Schedules.GetAsync("nightly")).LastRun?.Id);
            Assert.Equal(filesCame ? RunState.Completed : RunState.Failed, (await office.Client.WaitAsync(runs[0].Id)).State);
        } while (death.HasCome);

        Assert.InRange(nights, 7, 20);
    }

    [Theory]
    [InlineData("30 2 * * *", "2025-03-08T00:00Z", "2025-03-08T02:30-05:00", "2025-03-09T03:00-04:00", "2025-03-10T02:30-04:00")]
    [InlineData("30 1 * * *", "2025-11-01T00:00Z", "2025-11-01T01:30-04:00", "2025-11-02T01:30-04:00", "2025-11-03T01:30-05:00")]
    public async Task Each_night_around_a_change_of_the_clocks_has_one_run(
        string cron,
        string start,
        string first,
        string second,
        string third
    )
    {
        await using var office = new Office(start);
        await office.Client.Schedules.AddAsync(Towns.Nightly(cron, "America/New_York"));

        for (var tick = 0; tick < 3 * 24 * 6; tick++)
        {
            office.Clock.Advance(TimeSpan.FromMinutes(10));
            await office.TickAsync();
        }

        var runs = await office.RunsAsync();
        Assert.Equal(new[] { third, second, first }.Select(Office.Time), runs.Select(run => run.ScheduledFor.GetValueOrDefault()));
        Assert.All(runs, run => Assert.InRange(run.Created - run.ScheduledFor.GetValueOrDefault(), TimeSpan.Zero, TimeSpan.FromMinutes(1)));
    }

    [Fact]
    public async Task A_long_outage_ends_in_one_run_for_the_latest_night()
    {
        await using var office = new Office();
        await office.Client.Inbox.DeliverAsync("2025-03-01", [7]);
        await office.Client.Schedules.AddAsync(Towns.Nightly());

        var run = await office.FinishAsync(await office.TickAsync("2025-03-02T15:00Z"));

        Assert.Null(await office.TickAsync());
        Assert.Equal(Office.Time("2025-03-02T02:00Z"), run.ScheduledFor);
        Assert.Single(await office.RunsAsync());
    }

    [Fact]
    public async Task An_occurrence_waits_for_the_run_before_it_even_if_the_schedule_is_added_anew()
    {
        await using var office = new Office();
        await office.Client.Inbox.DeliverAsync("2025-01-11", [1]);
        await office.Client.Inbox.DeliverAsync("2025-01-13", [3]);
        await office.Client.Schedules.AddAsync(Towns.Nightly());
        office.Solver.Shut();
        var slow = await office.TickAsync("2025-01-12T02:00Z");

        Assert.Null(await office.TickAsync("2025-01-13T02:00Z"));
        await office.Client.Schedules.RemoveAsync("nightly");
        await office.Client.Schedules.AddAsync(Towns.Nightly());
        Assert.Null(await office.TickAsync("2025-01-14T02:00Z"));
        await Assert.ThrowsAsync<ConflictException>(() => office.Client.Schedules.RunNowAsync("nightly"));
        office.Solver.Open();
        await office.FinishAsync(slow);

        Assert.Equal(new[] { 3 }, await office.ScoresOfAsync(await office.FinishAsync(await office.TickAsync())));
        Assert.Equal(2, (await office.RunsAsync()).Count);
    }

    [Fact]
    public async Task Missing_or_bad_input_is_a_failed_run_that_can_be_made_up_for()
    {
        await using var office = new Office();
        await office.Client.Schedules.AddAsync(Towns.Nightly());
        await office.Client.Inbox.DeliverAsync("2025-01-12", [5]);
        await office.Client.Inbox.PutAsync(
            "actuals/2025-01-12.csv",
            Towns.StreamOf("product,period,locale,actual\np0,2025-01-12,atlantis,5\n")
        );

        var missing = await office.TickAsync("2025-01-12T02:00Z");
        var bad = await office.TickAsync("2025-01-13T02:00Z");

        Assert.All(await office.RunsAsync(), run => Assert.Equal(RunState.Failed, run.State));
        Assert.Contains("no file at 'forecasts/2025-01-11.csv'", missing?.Error);
        Assert.Matches("actuals/2025-01-12.csv.*atlantis", bad?.Error);
        await Assert.ThrowsAsync<ConflictException>(() => office.Client.ReevaluateAsync(missing!.Id, new()));

        await office.Client.Inbox.DeliverAsync("2025-01-11", [4]);
        Assert.Equal(
            new[] { 4 },
            await office.ScoresOfAsync(
                await office.FinishAsync(await office.Client.Schedules.RunNowAsync("nightly", new DateOnly(2025, 1, 12)))
            )
        );
        Assert.Equal(Office.Time("2025-01-14T02:00Z"), (await office.Client.Schedules.GetAsync("nightly")).Next);
    }

    [Theory]
    [InlineData(2, RunState.Completed)]
    [InlineData(99, RunState.Failed)]
    public async Task A_fault_in_reading_is_tried_again_and_becomes_a_failed_run_if_it_lasts(int faults, RunState outcome)
    {
        await using var office = new Office();
        await office.Client.Inbox.DeliverAsync("2025-01-11", [5]);
        await office.Client.Schedules.AddAsync(Towns.Nightly());
        var silo = office.Another(next =>
            next == "read inbox/locales.csv" && faults-- > 0 ? throw new TimeoutException("The store is busy.") : Task.CompletedTask
        );

        for (var minute = 0; minute < 9; minute++)
        {
            await Record.ExceptionAsync(() => office.TickAsync($"2025-01-12T02:0{minute}Z", silo));
        }

        var run = await office.Client.WaitAsync(Assert.Single(await office.RunsAsync()).Id);
        Assert.Equal((outcome, outcome == RunState.Failed ? "The store is busy." : null), (run.State, run.Error));
    }

    [Fact]
    public async Task Cells_that_are_unchanged_since_the_last_good_night_are_reused()
    {
        await using var office = new Office();
        await office.Client.Schedules.AddAsync(Towns.Nightly());
        await office.Client.Inbox.DeliverAsync("2025-01-11", [1, 2, 3], period: "week 2");
        await office.Client.Inbox.DeliverAsync("2025-01-13", [1, 9, 3, 4], period: "week 2");

        await office.FinishAsync(await office.TickAsync("2025-01-12T02:00Z"));
        Assert.Equal(RunState.Failed, (await office.TickAsync("2025-01-13T02:00Z"))?.State);
        var run = await office.FinishAsync(await office.TickAsync("2025-01-14T02:00Z"));

        Assert.Equal((2, 2), (run.Solved, run.Reused));
        Assert.Equal(new[] { 1, 9, 3, 4 }, await office.ScoresOfAsync(run));
    }

    [Fact]
    public async Task Replacing_a_schedule_keeps_the_occurrence_that_it_owes()
    {
        await using var office = new Office();
        await office.Client.Schedules.AddAsync(Towns.Nightly());
        office.Clock.SetUtcNow(Office.Time("2025-01-12T03:00Z"));

        await Assert.ThrowsAsync<ConflictException>(() => office.Client.Schedules.AddAsync(Towns.Nightly()));
        await office.Client.Schedules.AddAsync(Towns.Nightly() with { FailAbove = 5 }, replace: true);

        Assert.Equal(5, (await office.TickAsync())?.FailAbove);
    }
}
