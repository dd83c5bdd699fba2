using static GotEval.Service.Tests.Nights;

namespace GotEval.Service.Tests;

public sealed class StandingAlertTests
{
    private const int Products = 20;

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public async Task A_failed_night_stands_as_its_missing_period_until_that_is_there(int lookBack)
    {
        await using var office = await ScheduledAsync(
            Towns.Nightly() with
            {
                LookBack = lookBack > 0 ? TimeSpan.FromDays(lookBack) : null,
            }
        );
        await office.NightAsync(1, 10);
        await office.Client.Schedules.RunNowAsync(Name, DateOf(3));

        Assert.Equal([AlertKind.MissingPeriod], (await office.NightAsync(3, 10)).Alerts);
        Assert.Empty((await office.NightAsync(4, 10)).Alerts);
        var alert = Assert.Single((await office.CardAsync()).Info.Alerts);
        Assert.StartsWith($"The period {Day(2)} has no scores. The night of {Day(3)} failed: The inbox has no file", alert.Message);
        Assert.Contains($"`goteval schedule run nightly --date {Day(3)}`", alert.Remedy);

        await office.Client.Inbox.DeliverAsync(Day(2), [10]);
        await (lookBack > 0 ? office.NightAsync(5, 10) : office.RunForAsync(2));
        Assert.Empty((await office.CardAsync()).Info.Alerts);
    }

    [Fact]
    public async Task A_failed_night_of_a_pool_stands_until_its_files_are_read()
    {
        await using var office = await ScheduledAsync(
            Towns.Nightly() with
            {
                LookBack = TimeSpan.FromDays(7),
                InputOptions = new() { Pool = PoolSpan.Week },
            }
        );
        await office.NightAsync(6, 10);
        await office.Client.Schedules.RunNowAsync(Name, DateOf(8));
        await office.NightAsync(8, 10);
        Assert.Equal(AlertKind.Failed, Assert.Single((await office.CardAsync()).Info.Alerts).Kind);

        await office.Client.Inbox.DeliverAsync(Day(7), [10]);
        await office.NightAsync(9, 10);

        Assert.Empty((await office.CardAsync()).Info.Alerts);
    }

    [Theory]
    [InlineData("0 2 * * 1", "2025-01-06", "2025-01-13", "2025-01-20", "2025-W01", "2025-W02", "2025-W03")]
    [InlineData("0 2 2 * *", "2025-02-02", "2025-03-02", "2025-04-02", "2025-01", "2025-02", "2025-03")]
    public async Task A_missing_week_or_month_is_named_as_its_neighbours_are(
        string cron,
        string first,
        string failed,
        string third,
        string one,
        string missing,
        string three
    )
    {
        await using var office = await ScheduledAsync(
            Towns.Nightly(cron) with
            {
                Forecasts = ["forecasts/{date}.csv"],
                Actuals = ["actuals/{date}.csv"],
            }
        );
        foreach (var (night, period) in new[] { (first, one), (failed, null), (third, three) })
        {
            await (period is null ? Task.CompletedTask : office.Client.Inbox.DeliverAsync(night, [10], period));
            await office.Client.WaitAsync(
                (
                    await office.Client.Schedules.RunNowAsync(
                        Name,
                        DateOnly.Parse(night, System.Globalization.CultureInfo.InvariantCulture)
                    )
                ).Id
            );
        }

        Assert.Equal(new Period(missing), Assert.Single((await office.CardAsync()).Info.Alerts).Period);
    }

    [Fact]
    public async Task A_cancelled_night_is_missed_by_the_next()
    {
        await using var office = await ScheduledAsync();
        await office.NightAsync(11, 10);
        await office.Client.Inbox.DeliverAsync(Day(12), [20]);
        office.Solver.Shut();
        await office.Client.CancelAsync((await office.TickAsync("2025-01-13T02:00Z"))!.Id);
        office.Solver.Open();

        await office.Client.Inbox.DeliverAsync(Day(13), [10]);

        Assert.Contains(AlertKind.MissingPeriod, (await office.FinishAsync(await office.TickAsync("2025-01-14T02:00Z"))).Alerts);
    }

    [Fact]
    public async Task A_bad_score_outlasts_a_failed_rerun_and_a_good_night_and_follows_its_corrections_until_it_is_dismissed()
    {
        await using var office = await ScheduledAsync(Rereading());
        for (var day = 1; day <= 9; day++)
        {
            await office.NightAsync(day, day < 9 ? 10 : 80);
        }

        await office.Client.Inbox.RemoveAsync("locales.csv");
        await office.Client.Schedules.RunNowAsync(Name, DateOf(10));
        Assert.Equal([AlertKind.Failed, AlertKind.WorseThanUsual], await KindsAsync(office));
        await office.NightAsync(10, 10);
        await office.CorrectAsync(RowsFor(0, 9, 41));
        Assert.Equal(
            "The forecast scored 41 in 2025-01-09, where 10 is usual.",
            Assert.Single((await office.CardAsync()).Info.Alerts).Message
        );

        await Assert.ThrowsAsync<NotFoundException>(() => office.Client.Scorecards.DismissAsync(Name, DateOf(3)));
        Assert.Single(await office.Client.Scorecards.DismissAsync(Name, DateOf(10)));
        await office.CorrectAsync(RowsFor(0, 9, 42));
        await office.NightAsync(11, 10);

        Assert.Empty(await KindsAsync(office));
        Assert.Null(Assert.Single((await office.CardAsync()).Alerts, alert => alert.Kind == AlertKind.WorseThanUsual).Remedy);
    }

    [Theory]
    [InlineData(true, "5 products, forecast as zero")]
    [InlineData(false, "5 products: ")]
    public async Task A_lost_group_is_named_and_the_actuals_are_not_blamed(bool asZero, string says)
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { ProductTable = ["products.csv"], GroupBy = "aisle" });
        await office.PutAsync(
            "products.csv",
            "product,aisle\n" + string.Concat(Enumerable.Range(0, Products).Select(p => $"p{p},aisle {p % 4}\n"))
        );
        int[] steady = [.. Enumerable.Repeat(10, Products)];
        for (var day = 1; day <= 4; day++)
        {
            Assert.Empty((await office.NightAsync(day, steady)).Alerts);
        }

        await office.Client.Inbox.DeliverAsync(Day(5), steady);
        var rows = Enumerable
            .Range(0, Products)
            .Where(p => asZero || p % 4 != 2)
            .Select(p => $"p{p},{Day(5)},a,{(p % 4 == 2 ? 0 : 100)}\n");
        await office.PutAsync($"forecasts/{Day(5)}.csv", "product,period,locale,forecast\n" + string.Concat(rows));

        Assert.Equal([AlertKind.FewForecasts], (await office.RunForAsync(5)).Alerts);
        var message = Assert.Single((await office.CardAsync()).Info.Alerts).Message;
        Assert.StartsWith(
            "The forecast was scored on 75% of the demand in 2025-01-05, where 100% is usual. It has lost all of the group \"aisle 2\".",
            message
        );
        Assert.Contains(says, message);
        await office.NightAsync(5, steady);
        Assert.Empty(await KindsAsync(office));
    }

    [Fact]
    public async Task A_model_whose_job_has_yet_to_come_is_lost_only_once_a_later_period_is_in()
    {
        await using var office = new Office();
        for (var day = 1; day <= 5; day++)
        {
            Assert.Empty((await FeedAsync("early", day)).Alerts);
            Assert.Empty(day < 5 ? (await FeedAsync("late", day)).Alerts : []);
        }

        Assert.Equal([AlertKind.FewForecasts], (await FeedAsync("early", 6)).Alerts);
        var alert = Assert.Single((await office.CardAsync()).Info.Alerts);
        Assert.Equal(("late", new Period(Day(5))), (alert.Model, alert.Period));
        await FeedAsync("late", 5);
        Assert.Empty(await KindsAsync(office));

        async Task<RunInfo> FeedAsync(string model, int day)
        {
            var forecasts = Towns.Source($"model,product,period,locale,forecast\n{model},p0,{Day(day)},a,100\n");
            return await office.FinishAsync(
                await office.Client.SubmitAsync(Feeding(Towns.Input([10], Day(day)) with { Forecasts = forecasts }))
            );
        }
    }

    [Fact]
    public async Task A_period_that_no_model_forecast_is_not_taken_for_a_stale_file()
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { LookBack = TimeSpan.FromDays(7) });
        await office.NightAsync(1, 10);
        await office.Client.Inbox.DeliverAsync(Day(2), [10], period: Day(1));
        await office.PutAsync($"actuals/{Day(2)}.csv", Rows(RowsFor(0, 2, 10)));

        Assert.Equal([AlertKind.FewForecasts], (await office.RunForAsync(2)).Alerts);
        await office.PutAsync($"forecasts/{Day(2)}.csv", Towns.Forecasts(1, Day(2)));
        await office.NightAsync(3, 10);

        Assert.Equal("10 | 10 | 10", await office.Client.ShowAsync());
        Assert.Empty(await KindsAsync(office));
    }

    private static async Task<IEnumerable<AlertKind>> KindsAsync(Office office) =>
        (await office.CardAsync()).Info.Alerts.Select(alert => alert.Kind);
}
