using static GotEval.Service.Tests.Nights;

namespace GotEval.Service.Tests;

/// <summary>Faults that go on for many nights, and pools, which hide their single days.</summary>
public sealed class OutageTests
{
    private const int Clean = 15;

    private static readonly Schedule Pooled = Towns.Nightly() with
    {
        LookBack = TimeSpan.FromDays(7),
        InputOptions = new() { Pool = PoolSpan.Week },
    };

    [Theory]
    [InlineData(AlertKind.FewActuals)]
    [InlineData(AlertKind.FewForecasts)]
    [InlineData(AlertKind.WorseThanUsual)]
    public async Task An_outage_is_told_every_night_until_it_has_lasted_twelve(AlertKind kind)
    {
        await using var office = await ScheduledAsync();
        var told = new List<int>();
        for (var day = 1; day <= Clean + 14; day++)
        {
            var fault = day > Clean ? kind : (AlertKind?)null;
            var scores = Enumerable.Repeat(fault == AlertKind.WorseThanUsual ? 50 : 10, fault == AlertKind.FewActuals ? 4 : 8);
            await office.Client.Inbox.DeliverAsync(Day(day), [.. scores]);
            await office.PutAsync($"forecasts/{Day(day)}.csv", Towns.Forecasts(fault == AlertKind.FewForecasts ? 4 : 8, Day(day)));
            told.AddRange((await office.RunForAsync(day)).Alerts.Contains(kind) ? [day] : []);
        }

        Assert.Equal(Enumerable.Range(Clean + 1, 12), told);
    }

    [Fact]
    public async Task A_change_whose_alerts_are_dismissed_soon_becomes_usual()
    {
        await using var office = await ScheduledAsync();
        for (var day = 1; day <= Clean + 4; day++)
        {
            await office.NightAsync(day, day > Clean ? 50 : 10);
        }

        await office.Client.Scorecards.DismissAsync(Name, night: null);

        Assert.Empty((await office.NightAsync(Clean + 5, 50)).Alerts);
    }

    [Fact]
    public async Task A_bad_score_that_rises_further_stands_however_noisy_its_past_has_become()
    {
        await using var office = await ScheduledAsync();
        for (var day = 1; day <= Clean; day++)
        {
            await office.NightAsync(day, day == Clean ? 30 : 10);
        }

        await office.CorrectAsync([.. Enumerable.Range(1, Clean - 1).SelectMany(day => RowsFor(0, day, day % 2 == 0 ? 4 : 25))]);
        await office.CorrectAsync(RowsFor(0, Clean, 33));

        Assert.Contains((await office.CardAsync()).Info.Alerts, alert =>
            alert.Message.Contains($"scored 33 in {Day(Clean)}", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(25, false)]
    [InlineData(50, true)]
    public async Task The_first_day_of_a_pool_may_score_as_much_higher_as_its_fewer_units_explain(int score, bool isTold)
    {
        await using var office = await ScheduledAsync(Pooled with { LookBack = TimeSpan.FromDays(42) });
        for (var day = 6; day <= 40; day++)
        {
            await office.Client.Inbox.DeliverAsync(Day(day), [10]);
        }

        await office.RunForAsync(40);
        await office.NightAsync(41, score);

        var alerts = (await office.CardAsync()).Info.Alerts;
        Assert.Equal(isTold ? 1 : 0, alerts.Count);
        Assert.All(alerts, alert => Assert.EndsWith("This one is still filling.", alert.Message));
        Assert.All(alerts, alert => Assert.DoesNotContain("goteval correct", alert.Remedy));
    }

    [Fact]
    public async Task A_day_that_a_pool_lacks_stands_until_its_night_is_run_again()
    {
        await using var office = await ScheduledAsync(Pooled);
        await office.NightAsync(6, 10);
        await office.PutAsync($"forecasts/{Day(7)}.csv", Towns.Forecasts(0, Day(7)));
        await office.PutAsync($"actuals/{Day(7)}.csv", Rows());
        await office.RunForAsync(7);

        await office.NightAsync(8, 10);
        Assert.Equal(AlertKind.NoNewPeriod, Assert.Single((await office.CardAsync()).Info.Alerts).Kind);

        await office.NightAsync(7, 10);
        Assert.Empty((await office.CardAsync()).Info.Alerts);
    }
}
