using static GotEval.Service.Tests.Nights;

namespace GotEval.Service.Tests;

public sealed class AlertTests
{
    [Fact]
    public async Task A_doubled_error_is_caught_at_once_and_a_bad_weekend_is_usual()
    {
        await using var office = await ScheduledAsync();
        var random = new Random(5);
        for (var day = 1; day <= 18; day++)
        {
            Assert.Empty((await office.NightAsync(day, UsualOn(day))).Alerts);
        }

        // Only as bad as a weekend, but on a Monday.
        Assert.Empty((await office.NightAsync(19, UsualOn(19))).Alerts);
        var run = await office.NightAsync(20, 2 * UsualOn(20));

        Assert.Equal([AlertKind.WorseThanUsual], run.Alerts);
        Assert.Matches("scored 4. in 2025-01-20, where 2.* is usual", Assert.Single((await office.CardAsync()).Info.Alerts).Message);
        Assert.Empty((await office.CorrectAsync(RowsFor(0, 20, 21))).Alerts);
        Assert.Empty((await office.CardAsync()).Info.Alerts);
        Assert.Single((await office.CardAsync()).Alerts);

        int UsualOn(int day) => (DateOf(day).DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? 40 : 20) + random.Next(3);
    }

    [Theory]
    [InlineData("products")]
    [InlineData("rows")]
    [InlineData("units")]
    public async Task A_file_that_is_cut_off_or_empty_of_sales_raises_few_actuals(string lacking)
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { Forecasts = ["forecasts.csv"] });
        var places = Enumerable.Range(0, 10).SelectMany(product => new[] { "a", "b" }, (product, locale) => (product, locale)).ToList();
        var days = Enumerable.Range(1, 5).SelectMany(_ => places, (day, place) => $"p{place.product},{Day(day)},{place.locale},50\n");
        await office.PutAsync("forecasts.csv", "product,period,locale,forecast\n" + string.Concat(days));
        for (var day = 1; day <= 4; day++)
        {
            Assert.Empty((await office.NightAsync(day, [.. Enumerable.Repeat(40, 10)])).Alerts);
        }

        var rows = places.Select(place => (place.product, 5, place.locale, lacking == "units" ? 0 : 50));
        await office.PutAsync(
            $"actuals/{Day(5)}.csv",
            Rows([.. (lacking == "rows" ? rows.OrderBy(row => row.locale) : rows).Take(lacking == "units" ? 20 : 14)])
        );

        Assert.Contains(AlertKind.FewActuals, (await office.RunForAsync(5)).Alerts);
        Assert.Contains($" {lacking}, where", (await office.CardAsync()).Info.Alerts[0].Message);
        Assert.Empty((await office.NightAsync(5, [.. Enumerable.Repeat(40, 10)])).Alerts);
    }

    [Fact]
    public async Task A_stale_file_raises_no_new_period_and_a_night_that_is_run_again_does_not()
    {
        await using var office = await ScheduledAsync();
        await office.NightAsync(1, 10);
        Assert.Empty((await office.RunForAsync(1)).Alerts);

        await office.Client.Inbox.DeliverAsync(Day(2), [10], period: Day(1));

        Assert.Equal([AlertKind.NoNewPeriod], (await office.RunForAsync(2)).Alerts);
        Assert.Equal([AlertKind.NoNewPeriod], (await office.FeedAsync(1, 10)).Alerts);
        Assert.Empty((await office.FeedAsync(1, 11)).Alerts);
    }

    [Fact]
    public async Task A_night_with_no_run_is_missed_while_it_is_overdue_and_by_the_next_run()
    {
        await using var office = await ScheduledAsync();
        office.Clock.SetUtcNow(Office.Time("2025-01-12T02:20Z"));
        Assert.Empty((await office.CardAsync()).Info.Alerts);
        office.Clock.SetUtcNow(Office.Time("2025-01-12T09:00Z"));
        var overdue = Assert.Single((await office.CardAsync()).Info.Alerts);

        await office.Client.Inbox.DeliverAsync(Day(12), [10]);
        var run = await office.FinishAsync(await office.TickAsync("2025-01-13T02:00Z"));

        Assert.Equal([AlertKind.Missed, AlertKind.MissingPeriod], run.Alerts);
        var alerts = (await office.CardAsync()).Info.Alerts;
        Assert.Equal((overdue.Id, DateOf(12), new Period(Day(11))), (alerts[0].Id, overdue.Date, alerts[1].Period));
        Assert.Empty((await office.NightAsync(11, 10)).Alerts);
        Assert.Empty((await office.CardAsync()).Info.Alerts);
        Assert.Equal([AlertKind.Missed, AlertKind.MissingPeriod], (await office.NightAsync(15, 10)).Alerts);
    }

    [Fact]
    public async Task Missed_nights_stand_until_each_is_made_up_for_or_the_schedule_is_removed()
    {
        await using var office = await ScheduledAsync();
        await office.NightAsync(1, 10);
        await office.NightAsync(4, 10);

        await office.NightAsync(3, 10);
        Assert.Equal(DateOf(3), Assert.Single((await office.CardAsync()).Info.Alerts).Date);

        await office.Client.Schedules.RemoveAsync(Name);
        Assert.Empty((await office.CardAsync()).Info.Alerts);
    }

    [Fact]
    public async Task A_failure_and_a_crossed_threshold_reach_the_run_and_the_scorecard()
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { FailAbove = 15 });

        Assert.Equal([AlertKind.AboveThreshold], (await office.NightAsync(1, 20)).Alerts);
        Assert.Contains("scored 20 in 2025-01-01, above the limit of 15", Assert.Single((await office.CardAsync()).Info.Alerts).Message);
        var failed = await office.Client.Schedules.RunNowAsync(Name, DateOf(3));

        Assert.Equal([AlertKind.Failed], failed.Alerts);
        var info = Assert.Single(await office.Client.Scorecards.ListAsync().ToListAsync());
        Assert.Equal((RunState.Failed, failed.Error, 1), (info.LastNight!.State, info.Alerts[0].Message, info.Periods));
        Assert.Equal([AlertKind.Failed, AlertKind.AboveThreshold], info.Alerts.Select(alert => alert.Kind));
    }

    [Fact]
    public async Task A_run_that_fails_on_its_silo_is_told_too_and_leaves_the_scores()
    {
        await using var office = new Office();
        await office.FeedAsync(1, 10);
        var losing = office.Another(next =>
        {
            office.Blobs("inputs").Where(_ => next.StartsWith("write runs/", StringComparison.Ordinal)).ToList().ForEach(File.Delete);
            return Task.CompletedTask;
        });

        var run = await office.Client.WaitAsync((await losing.SubmitAsync(Feeding(Towns.Input([20], Day(2))))).Id);

        var alert = Assert.Single((await office.CardAsync()).Info.Alerts);
        Assert.Equal((AlertKind.Failed, run.Id, "10"), (alert.Kind, alert.Run, await office.Client.ShowAsync()));
        await office.FeedAsync(3, 10);
        Assert.Empty((await office.CardAsync()).Info.Alerts);
    }
}
