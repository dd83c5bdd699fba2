namespace GotEval.Service.Tests;

public sealed class TimingRouteTests
{
    private const string Forecasts = "product,period,locale,forecast\ntea,2025-01-06,a,9\ntea,2025-01-07,a,0\n";
    private const string Actuals = "product,period,locale,actual\ntea,2025-01-06,b,0\ntea,2025-01-07,b,9\n";

    [Fact]
    public async Task A_form_takes_early_and_late_costs_and_the_plan_has_both_periods()
    {
        await using var site = await Site.StartAsync();
        var api = site.Caller();
        (string, string)[] form = [("forecasts", Forecasts), ("actuals", Actuals), ("locales", Towns.Locales), ("early_cost", "7")];

        await api.FinishAsync(await api.PostAsync("runs", Caller.Form([.. form, ("late_cost", "30"), ("pool", "week")])));

        Assert.Equal([107], (await api.GetAsync("runs/latest/scores")).Numbers("got"));
        Assert.Equal([7], (await api.GetAsync("runs/latest/models")).Numbers("early_cost_weighted"));
        Assert.Equal(["2025-01-07"], (await api.GetAsync("runs/latest/plan?product=tea&period=2025-01-06")).Column("to_period"));
        (await api.PostAsync("runs", Caller.Form(form))).ExpectProblem(400, "`early_cost` needs `pool`");
    }

    [Fact]
    public async Task A_schedule_keeps_them_and_is_refused_without_a_pool()
    {
        await using var office = new Office();
        var unpooled = Towns.Nightly() with
        {
            Forecasts = ["f.csv"],
            Actuals = ["a.csv"],
            Settings = new() { EarlyCost = 7 },
        };
        await office.Client.Inbox.PutAsync("f.csv", Towns.StreamOf(Forecasts));
        await office.Client.Inbox.PutAsync("a.csv", Towns.StreamOf(Actuals));
        await office.Client.Inbox.PutAsync(unpooled.Locales[0], Towns.StreamOf(Towns.Locales));

        var refusal = await Assert.ThrowsAsync<BadInputException>(() => office.Client.Schedules.AddAsync(unpooled));
        await office.Client.Schedules.AddAsync(unpooled with { InputOptions = new() { Pool = PoolSpan.Week } });
        var run = await office.FinishAsync(await office.TickAsync("2025-01-12T02:00Z"));

        Assert.Contains("needs --pool", refusal.Message);
        Assert.Equal(107, Assert.Single(await office.ScoresOfAsync(run)));
    }
}
