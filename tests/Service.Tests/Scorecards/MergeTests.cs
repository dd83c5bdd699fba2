using static GotEval.Service.Tests.Nights;

namespace GotEval.Service.Tests;

/// <summary>Runs that each bring a part of a scorecard, and removing a part again.</summary>
public sealed class MergeTests
{
    [Fact]
    public async Task A_second_model_leaves_the_first_and_other_actuals_solve_it_again()
    {
        await using var office = new Office();
        await FeedAsync(office, "first", 0, day: 1, 10, 20);
        await FeedAsync(office, "second", 100, day: 1, 10, 20);
        Assert.Equal(("10 90 20 80", 2), (await office.Client.ShowAsync(), (await office.RunsAsync()).Count));

        var run = await FeedAsync(office, "second", 100, day: 1, 30, 20);

        Assert.Equal("30 70 20 80", await office.Client.ShowAsync());
        Assert.Equal(new[] { 70, 80 }, await office.ScoresOfAsync(await office.Client.ResolveAsync("latest")));
        var merge = await office.Client.ResolveAsync("nightly@latest");
        Assert.Equal((run.Id, 1, true), (merge.PartOf, merge.Solved, (await office.CardAsync()).Info.LastNight!.Merged));
        var flows = await (await (await office.CardAsync()).ReadResultsAsync()).Stored.ReadFlowsAsync(default);
        Assert.Equal([50, 150], flows.Select(model => Math.Round(model.Locales.Sum(locale => locale.Deficit), 6)));
    }

    [Fact]
    public async Task A_correction_of_actuals_reaches_every_model_in_one_run()
    {
        await using var office = new Office();
        await FeedAsync(office, "first", 0, day: 1, 10);
        await FeedAsync(office, "second", 100, day: 1, 10);

        await office.CorrectAsync(RowsFor(0, 1, 40));

        Assert.Equal(("40 60", 3), (await office.Client.ShowAsync(), (await office.RunsAsync()).Count));
    }

    [Theory]
    [InlineData(10, "10 90 | 5", 0)]
    [InlineData(30, "10 | 5", 1)]
    public async Task After_a_prune_a_model_joins_on_the_same_actuals_and_is_left_out_on_others(int sold, string shown, int alerts)
    {
        await using var office = new Office();
        await FeedAsync(office, "first", 0, day: 1, 10);
        await FeedAsync(office, "first", 0, day: 2, 5);
        await office.Client.PruneAsync(new() { KeepLast = 1 });

        var run = await FeedAsync(office, "second", 100, day: 1, sold);

        Assert.Equal((shown, alerts), (await office.Client.ShowAsync(), run.Alerts.Count(kind => kind == AlertKind.RowsLeftOut)));
    }

    [Fact]
    public async Task Forecasts_that_only_come_again_after_a_prune_raise_nothing()
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { Forecasts = ["forecasts/*.csv"] });
        for (var day = 1; day <= 4; day++)
        {
            Assert.Empty((await office.NightAsync(day, 10)).Alerts);
            await office.Client.PruneAsync(new() { KeepLast = 0 });
        }

        Assert.Equal(("10 | 10 | 10 | 10", 1), (await office.Client.ShowAsync(), (await office.RunsAsync()).Count));
    }

    [Fact]
    public async Task Forecasts_that_newer_ones_hide_do_not_pile_up_while_they_wait()
    {
        await using var office = new Office();
        for (var day = 1; day <= 12; day++)
        {
            // The catalogue grows, so no night's products are the same as another's.
            var ahead = Towns.Source(Towns.Forecasts(day, Day(30)).Replace(",b,0", $",b,{day}", StringComparison.Ordinal));
            var input = Towns.Input([10], Day(day));
            await office.FinishAsync(await office.Client.SubmitAsync(Feeding(input with { Forecasts = [.. input.Forecasts, .. ahead] })));
        }

        await office.Client.PruneAsync(new() { KeepLast = 1 });

        Assert.InRange(office.Blobs("inputs").Count, 1, 4);
    }

    [Fact]
    public async Task A_forgotten_model_stays_away_through_corrections_and_a_dry_run_changes_nothing()
    {
        await using var office = new Office();
        var both = Towns.Input([10, 20], Day(1)) with { Forecasts = [.. ForecastOf("first", 0, 1, 2), .. ForecastOf("second", 100, 1, 2)] };
        await office.FinishAsync(await office.Client.SubmitAsync(Feeding(both)));
        var cards = office.Client.Scorecards;

        Assert.Equal(2, (await cards.ForgetAsync(Name, new() { Model = "second", DryRun = true })).Cells);
        Assert.Equal("10 90 20 80", await office.Client.ShowAsync());
        await cards.ForgetAsync(Name, new() { Model = "second" });
        await office.CorrectAsync(RowsFor(0, 1, 40));

        Assert.Equal("40 20", await office.Client.ShowAsync());
        Assert.Equal(
            60,
            (await (await (await office.CardAsync()).ReadResultsAsync()).Stored.ReadFlowsAsync(default))
                .Single()
                .Locales.Sum(locale => locale.Deficit),
            6
        );
        await Assert.ThrowsAsync<NotFoundException>(() => cards.ForgetAsync(Name, new() { Model = "second" }));
        await Assert.ThrowsAsync<NotFoundException>(() => cards.ForgetAsync(Name, new() { From = "2030-01-01" }));
        await Assert.ThrowsAsync<BadInputException>(() => cards.ForgetAsync(Name, new() { From = "" }));
    }

    [Fact]
    public async Task A_forgotten_scorecard_is_not_made_again_from_its_runs_and_its_name_is_free()
    {
        await using var office = new Office();
        await office.FeedAsync(1, 10);

        await office.Client.Scorecards.ForgetAsync(Name, new());
        await office.Client.PruneAsync(new() { KeepLast = 5 });

        Assert.Empty(await office.Client.Scorecards.ListAsync().ToListAsync());
        await Assert.ThrowsAsync<NotFoundException>(office.CardAsync);
        Assert.Equal((1, 0), ((await office.RunsAsync()).Count, office.Blobs("scores").Count));
        await office.FeedAsync(2, 20);
        Assert.Equal("20", await office.Client.ShowAsync());
        Assert.Null(await office.Client.Scorecards.RecoverAsync(Name));
    }

    [Fact]
    public async Task Nothing_is_forgotten_while_a_run_could_bring_it_back()
    {
        await using var office = new Office();
        await office.FeedAsync(1, 10);
        office.Solver.Shut();
        var run = await office.Client.SubmitAsync(Feeding(Towns.Input([20], Day(1))));

        Assert.Contains(
            $"{run.Id}",
            (await Assert.ThrowsAsync<ConflictException>(() => office.Client.Scorecards.ForgetAsync(Name, new()))).Message
        );
    }

    private static IReadOnlyList<Input.InputSource> ForecastOf(string model, int inSecondTown, int day, int products) =>
        Towns.Source(
            "model,product,period,locale,forecast\n"
                + string.Concat(
                    Enumerable
                        .Range(0, products)
                        .Select(p => $"{model},p{p},{Day(day)},a,{100 - inSecondTown}\n{model},p{p},{Day(day)},b,{inSecondTown}\n")
                )
        );

    private static async Task<RunInfo> FeedAsync(Office office, string model, int inSecondTown, int day, params int[] sold) =>
        await office.FinishAsync(
            await office.Client.SubmitAsync(
                Feeding(Towns.Input(sold, Day(day)) with { Forecasts = ForecastOf(model, inSecondTown, day, sold.Length) })
            )
        );
}
