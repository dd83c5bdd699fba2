using static GotEval.Service.Tests.Nights;

namespace GotEval.Service.Tests;

public sealed class LateDataTests
{
    [Fact]
    public async Task An_occurrence_waits_for_its_files_and_fails_when_the_wait_is_over()
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { WaitForFiles = TimeSpan.FromHours(4) });

        Assert.Null(await office.TickAsync("2025-01-12T02:00Z"));
        Assert.Null(await office.TickAsync("2025-01-12T05:00Z"));
        Assert.Empty((await office.CardAsync()).Info.Alerts);
        await office.Client.Inbox.DeliverAsync(Day(11), [10]);
        var run = await office.FinishAsync(await office.TickAsync("2025-01-12T05:01Z"));
        Assert.Equal((Office.Time("2025-01-12T02:00Z"), 0), (run.ScheduledFor, run.Alerts.Count));

        Assert.Null(await office.TickAsync("2025-01-13T05:59Z"));
        Assert.Equal([AlertKind.Failed], (await office.TickAsync("2025-01-13T06:00Z"))!.Alerts);
    }

    [Fact]
    public async Task A_wait_ends_before_the_next_occurrence()
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { WaitForFiles = TimeSpan.FromDays(3) });

        Assert.Null(await office.TickAsync("2025-01-13T01:58:01Z"));

        Assert.Equal(Office.Time("2025-01-12T02:00Z"), (await office.TickAsync("2025-01-13T01:59:01Z"))!.ScheduledFor);
    }

    [Fact]
    public async Task Files_and_rows_that_come_or_change_days_later_reach_their_own_periods()
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { LookBack = TimeSpan.FromDays(3) });
        await office.NightAsync(1, 10, 20);
        await office.NightAsync(3, 30);

        await office.Client.Inbox.DeliverAsync(Day(2), [22]);
        await office.Client.Inbox.DeliverAsync(Day(3), [33]);
        await office.PutAsync($"actuals/{Day(4)}-late.csv", Rows((0, 1, "b", 90)));
        var run = await office.NightAsync(4, 40);
        Assert.Equal(("50 20 | 22 | 33 | 40", 1), (await office.Client.ShowAsync(), run.Reused));

        // The first day's own file is now beyond the look-back, and its late row is not.
        await office.PutAsync($"forecasts/{Day(5)}.csv", Towns.Forecasts(1, Day(5)) + $"p0,{Day(1)},a,100\n");
        await office.PutAsync($"actuals/{Day(5)}.csv", Rows(RowsFor(0, 5, 35)));
        run = await office.RunForAsync(5);
        Assert.Equal("50 20 | 22 | 33 | 40 | 35", await office.Client.ShowAsync());
        Assert.Contains(run.Input.Notes, note => note.Contains("keeps the scores that it had", StringComparison.Ordinal));
        Assert.Empty(run.Alerts);
    }

    [Fact]
    public async Task A_night_that_is_made_up_for_undoes_no_later_revision_or_correction()
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { LookBack = TimeSpan.FromDays(7) });
        await office.NightAsync(1, 10, 10);
        await office.Client.Inbox.DeliverAsync(Day(2), [20]);
        await office.PutAsync($"actuals/{Day(3)}-late.csv", Rows((0, 1, "b", 90), (1, 1, "b", 90)));
        await office.NightAsync(3, 30);
        await office.CorrectAsync([(1, 1, "b", 270)]);

        await office.RunForAsync(2);

        Assert.Equal("50 75 | 20 | 30", await office.Client.ShowAsync());
        Assert.Null(Assert.Single(await (await office.CardAsync()).ReadCorrectionsAsync()).Ended);
    }

    [Fact]
    public async Task A_late_row_is_noted_when_its_forecasts_have_left_the_look_back_too()
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { LookBack = TimeSpan.FromDays(1) });
        await office.NightAsync(1, 10);
        await office.PutAsync($"actuals/{Day(4)}-late.csv", Rows((0, 1, "b", 90)));

        var run = await office.NightAsync(4, 40);

        Assert.Contains(run.Input.Notes, note => note.Contains($"some rows of \"{Day(1)}\"", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_look_back_tells_of_a_crossed_threshold_again_only_when_that_period_changes()
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { LookBack = TimeSpan.FromDays(7), FailAbove = 15 });
        Assert.Equal([AlertKind.AboveThreshold], (await office.NightAsync(1, 16)).Alerts);
        await office.NightAsync(2, 10);
        Assert.Empty((await office.CardAsync()).Info.Alerts);

        await office.Client.Inbox.DeliverAsync(Day(1), [17]);
        await office.NightAsync(3, 10);

        Assert.Equal(new Period(Day(1)), Assert.Single((await office.CardAsync()).Info.Alerts).Period);
    }

    [Fact]
    public async Task A_pooled_week_stays_whole_when_its_first_days_leave_the_look_back()
    {
        var weekly = new InputOptions { Pool = PoolSpan.Week };
        await using var office = await ScheduledAsync(Towns.Nightly() with { LookBack = TimeSpan.FromDays(7), InputOptions = weekly });

        for (var day = 6; day <= 15; day++)
        {
            Assert.DoesNotContain(AlertKind.NoNewPeriod, (await office.NightAsync(day, day == 6 ? 80 : 10)).Alerts);
        }

        Assert.Equal("20 | 10", await office.Client.ShowAsync());
    }

    [Fact]
    public async Task Rows_that_repeat_within_one_night_are_still_refused_under_a_look_back()
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { LookBack = TimeSpan.FromDays(3) });
        await office.NightAsync(1, 10);
        await office.Client.Inbox.DeliverAsync(Day(2), [20]);
        await office.PutAsync($"actuals/{Day(2)}.csv", Rows((0, 2, "a", 1), (0, 2, "a", 2)));

        Assert.Contains("--duplicates", (await office.Client.Schedules.RunNowAsync(Name, DateOf(3))).Error);
    }
}
