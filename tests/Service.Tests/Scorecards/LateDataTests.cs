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
        await office.PutAsync($"forecasts/{Day(5)}.csv", Towns.Forecasts(1, Day(5)) + $"p0,{Day(1)},b,100\n");
        await office.PutAsync($"actuals/{Day(5)}.csv", Rows(RowsFor(0, 5, 35)));
        run = await office.RunForAsync(5);
        Assert.Equal("0 20 | 22 | 33 | 40 | 35", await office.Client.ShowAsync());

        // The later days lack the second product, and the first lacks nothing.
        Assert.Equal([AlertKind.FewActuals], run.Alerts);
        Assert.DoesNotContain((await office.CardAsync()).Info.Alerts, alert => alert.Message.Contains(Day(1), StringComparison.Ordinal));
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
    public async Task A_late_row_joins_its_period_when_all_its_files_have_left_the_look_back_and_the_inbox()
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { LookBack = TimeSpan.FromDays(1) });
        await office.NightAsync(1, 10, 20);
        await office.Client.Inbox.RemoveAsync($"forecasts/{Day(1)}.csv");
        await office.Client.Inbox.RemoveAsync($"actuals/{Day(1)}.csv");
        await office.PutAsync($"actuals/{Day(4)}-late.csv", Rows((0, 1, "b", 90)));

        var run = await office.NightAsync(4, 40);

        Assert.Equal("50 20 | 40", await office.Client.ShowAsync());
        Assert.Contains("1 row gave way to one with the same key in a later file.", run.Input.Notes);
    }

    [Fact]
    public async Task A_night_reads_only_the_files_that_are_new_or_changed()
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { LookBack = TimeSpan.FromDays(35) });
        for (var day = 1; day <= 3; day++)
        {
            await office.NightAsync(day, 10 * day);
        }

        await office.PutAsync($"actuals/{Day(2)}.csv", Rows(RowsFor(0, 2, 21)));
        var run = await office.NightAsync(4, 40);

        Assert.Equal(
            [$"forecasts/{Day(4)}.csv", $"actuals/{Day(2)}.csv", $"actuals/{Day(4)}.csv", "locales.csv"],
            run.Input.Files.Select(file => file.Name)
        );
        Assert.Equal(("10 | 21 | 30 | 40", 2), (await office.Client.ShowAsync(), run.Cells));
    }

    [Theory]
    [InlineData(false, "50 20 | 20 20 | 30 30")]
    [InlineData(true, "10 20 | 20 20 | 30 30")]
    public async Task Late_rows_for_a_pruned_period_need_its_files_or_are_left_out_with_an_alert(bool filesAreGone, string shown)
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { LookBack = TimeSpan.FromDays(1) });
        await office.NightAsync(1, 10, 20);
        await office.NightAsync(2, 20, 20);
        await office.Client.PruneAsync(new() { KeepLast = 1 });
        await (filesAreGone ? office.Client.Inbox.RemoveAsync($"actuals/{Day(1)}.csv") : Task.CompletedTask);
        await office.PutAsync($"actuals/{Day(3)}-late.csv", Rows((0, 1, "b", 90)));

        var run = await office.NightAsync(3, 30, 30);

        Assert.Equal(shown, await office.Client.ShowAsync());
        Assert.Equal(filesAreGone ? [AlertKind.RowsLeftOut] : [], run.Alerts);
        if (filesAreGone)
        {
            // The alert's own advice settles it.
            Assert.Contains(
                $"goteval forget nightly --from {Day(1)} --to {Day(1)}",
                Assert.Single((await office.CardAsync()).Info.Alerts).Remedy
            );
            await office.Client.Scorecards.ForgetAsync(Name, new() { From = Day(1), To = Day(1) });
            await office.NightAsync(1, 10, 20);
            Assert.Equal("50 20 | 20 20 | 30 30", await office.Client.ShowAsync());
            Assert.Empty((await office.CardAsync()).Info.Alerts);
        }
    }

    [Fact]
    public async Task Late_rows_never_become_the_whole_of_a_period_whose_scores_were_pruned()
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { LookBack = TimeSpan.FromDays(1) });
        await office.NightAsync(1, 10);
        await office.NightAsync(9, 20);
        await office.Client.PruneAsync(new() { ScoresOlderThan = TimeSpan.FromDays(5) });
        await office.Client.Inbox.RemoveAsync($"actuals/{Day(1)}.csv");
        await office.PutAsync($"actuals/{Day(10)}-late.csv", Rows((0, 1, "b", 90)));

        Assert.Contains(AlertKind.RowsLeftOut, (await office.NightAsync(10, 30)).Alerts);
        Assert.Equal("20 | 30", await office.Client.ShowAsync());
    }

    [Fact]
    public async Task A_locale_that_opens_changes_no_held_row_and_one_that_closes_is_named()
    {
        var schedule = Towns.Nightly() with { LookBack = TimeSpan.FromDays(1), Locales = ["places.csv"] };
        await using var office = await ScheduledAsync(schedule);
        await office.PutAsync("places.csv", Towns.Locales + "c,200,0\n");
        await office.PutAsync($"actuals/{Day(1)}-c.csv", Rows((0, 1, "c", 100)));
        await office.NightAsync(1, 0);
        await office.NightAsync(2, 20);

        await office.PutAsync("places.csv", Towns.Locales + "Aa,50,0\n");
        await office.PutAsync($"actuals/{Day(3)}-late.csv", Rows((0, 1, "b", 100)));
        await office.NightAsync(3, 30);
        Assert.Equal("100 | 20 | 30", await office.Client.ShowAsync());
        Assert.Contains("--ignore-locale c", Assert.Single((await office.CardAsync()).Info.Alerts).Message);

        await office.Client.Schedules.AddAsync(schedule with { InputOptions = new() { IgnoredLocales = ["c"] } }, replace: true);
        await office.RunForAsync(3);
        Assert.Equal("50 | 20 | 30", await office.Client.ShowAsync());
        Assert.Empty((await office.CardAsync()).Info.Alerts);
    }

    [Fact]
    public async Task A_bad_file_is_left_out_and_its_alert_stands_until_it_is_mended_however_old_it_is()
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { LookBack = TimeSpan.FromDays(1) });
        await office.NightAsync(1, 10);
        await office.PutAsync($"actuals/{Day(1)}.csv", Rows((0, 1, "a", 1), (0, 1, "a", 2)));
        await office.NightAsync(2, 20);
        var raised = Assert.Single((await office.CardAsync()).Info.Alerts);

        Assert.Equal([AlertKind.RowsLeftOut], (await office.NightAsync(3, 30)).Alerts);
        Assert.Equal(
            (raised.Id, "10 | 20 | 30"),
            (Assert.Single((await office.CardAsync()).Info.Alerts).Id, await office.Client.ShowAsync())
        );
        Assert.Contains($"actuals/{Day(1)}.csv, line 3", raised.Message);

        await office.PutAsync($"actuals/{Day(1)}.csv", Rows(RowsFor(0, 1, 11)));
        Assert.Empty((await office.NightAsync(4, 40)).Alerts);
        Assert.Equal("11 | 20 | 30 | 40", await office.Client.ShowAsync());
    }

    [Fact]
    public async Task Paths_with_no_date_follow_the_same_rules_under_a_look_back()
    {
        await using var office = await ScheduledAsync(Rereading() with { LookBack = TimeSpan.FromDays(1) });
        await office.Client.Inbox.DeliverAsync(Day(1), [10]);
        await office.PutAsync($"forecasts/{Day(1)}.csv", Towns.Forecasts(1, Day(1)) + $"p0,{Day(1)},a,1\n");
        Assert.Contains("a second forecast", (await office.Client.Schedules.RunNowAsync(Name, DateOf(2))).Error);
        await office.NightAsync(1, 10);

        await office.PutAsync("forecasts/bad.csv", Towns.Forecasts(1, Day(9)) + $"p0,{Day(9)},a,1\n");
        await office.PutAsync("actuals/late.csv", Rows((0, 1, "b", 90)));
        Assert.Equal([AlertKind.RowsLeftOut], (await office.NightAsync(2, 20)).Alerts);
        await office.Client.Inbox.RemoveAsync("forecasts/bad.csv");

        Assert.Equal([AlertKind.NoNewPeriod], (await office.RunForAsync(3)).Alerts);
        Assert.Equal("50 | 20", await office.Client.ShowAsync());
    }

    [Theory]
    [InlineData(DuplicateRule.Fail)]
    [InlineData(DuplicateRule.Sum)]
    public async Task A_folder_of_parts_that_is_written_again_under_new_names_replaces_its_rows(DuplicateRule duplicates)
    {
        var schedule = Towns.Nightly() with
        {
            Actuals = ["sales/{date-1}"],
            LookBack = TimeSpan.FromDays(3),
            InputOptions = new() { Duplicates = duplicates },
        };
        await using var office = await ScheduledAsync(schedule);
        await office.PutAsync($"sales/{Day(1)}/part-00000-f9.csv", Rows(RowsFor(0, 1, 10)));
        await office.NightAsync(1, 0);

        await office.Client.Inbox.RemoveAsync($"sales/{Day(1)}/part-00000-f9.csv");
        await office.PutAsync($"sales/{Day(1)}/part-00000-0a.csv", Rows(RowsFor(0, 1, 30)));
        await office.PutAsync($"sales/{Day(2)}/part-00000-77.csv", Rows(RowsFor(0, 2, 20)));

        Assert.Empty((await office.NightAsync(2, 0)).Alerts);
        Assert.Empty((await office.RunForAsync(1)).Alerts);
        Assert.Equal("30 | 20", await office.Client.ShowAsync());
    }

    [Fact]
    public async Task A_crossed_threshold_is_raised_once_and_stands_with_its_current_figure()
    {
        var schedule = Towns.Nightly() with { LookBack = TimeSpan.FromDays(7), FailAbove = 15 };
        await using var office = await ScheduledAsync(schedule);
        var raised = Assert.Single((await office.NightAsync(1, 16)).Alerts);
        Assert.Empty((await office.NightAsync(2, 10)).Alerts);

        await office.Client.Inbox.DeliverAsync(Day(1), [17]);
        await office.NightAsync(3, 10);

        var alert = Assert.Single((await office.CardAsync()).Alerts);
        Assert.Equal((raised, "The forecast scored 17 in 2025-01-01, above the limit of 15."), (alert.Kind, alert.Message));
        await office.Client.Schedules.AddAsync(schedule with { FailAbove = 18 }, replace: true);
        await office.NightAsync(4, 10);
        Assert.Empty((await office.CardAsync()).Info.Alerts);
    }

    [Fact]
    public async Task Days_that_keep_their_place_in_a_pool_are_scored_as_one_run_of_their_files()
    {
        var (weekly, timed) = (new InputOptions { Pool = PoolSpan.Week }, new ScoreSettings { EarlyCost = 5, LateCost = 20 });
        await using var office = await ScheduledAsync(
            Towns.Nightly() with
            {
                LookBack = TimeSpan.FromDays(1),
                InputOptions = weekly,
                Settings = timed,
            }
        );
        var inputs = Enumerable
            .Range(6, 10)
            .Select(day => Towns.Input([day], Day(day)) with { Actuals = Towns.Source(Rows((0, day, "a", day * day), (0, day, "b", 9))) })
            .ToList();
        for (var day = 6; day < 16; day++)
        {
            await office.Client.Inbox.DeliverAsync(Day(day), [day]);
            await office.PutAsync($"actuals/{Day(day)}.csv", Rows((0, day, "a", day * day), (0, day, "b", 9)));
            await office.RunForAsync(day);
        }

        var all = inputs[0] with
        {
            Forecasts = [.. inputs.SelectMany(one => one.Forecasts)],
            Actuals = [.. inputs.SelectMany(one => one.Actuals)],
            Options = weekly,
        };
        var whole = await office.Client.OpenAsync(
            (await office.FinishAsync(await office.Client.SubmitAsync(new(all) { Settings = timed }))).Id
        );
        Assert.Equal(
            await whole.ReadSortedScoresAsync(),
            await (await (await office.CardAsync()).ReadResultsAsync()).ReadSortedScoresAsync()
        );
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
