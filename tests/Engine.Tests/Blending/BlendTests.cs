using static GotEval.Engine.Tests.Season;

namespace GotEval.Engine.Tests;

public sealed class BlendTests : IAsyncDisposable
{
    private readonly Workbench _bench = new();
    private readonly Random _random = new(5);

    [Theory]
    [InlineData(BlendObjective.Got, 0)]
    [InlineData(BlendObjective.Energy, 0)]
    [InlineData(BlendObjective.Got, 2500)]
    [InlineData(BlendObjective.Energy, 2500)]
    public async Task It_finds_the_mix_that_made_the_demand_and_is_called_better(BlendObjective objective, int idleTowns)
    {
        var season = new Season(8, idleTowns);
        for (var week = 0; week < 40; week++)
        {
            var (a, b) = (season.Draw(_random), season.Draw(_random));
            season.Forecast("a", Week(week), a);
            season.Forecast("b", Week(week), b);
            season.Forecast("wild", Week(week), [3000, 0, 0, 0, 0, 0, 0, 0]);
            season.Sell(Week(week), [.. a.Zip(b, (x, y) => (700 * x / a.Sum()) + (300 * y / b.Sum()))]);
        }

        var blend = await season.BlendAsync(_bench, new() { Objective = objective });

        Assert.Equal([0.7, 0.3, 0], WeightsIn(blend, Week(39)), (x, y) => Math.Abs(x - y) < 0.02);
        Assert.Equal(("a", objective), (blend.AgainstBest!.Baseline, blend.Objective));
        Assert.Equal(Verdict.Better, blend.AgainstEqualWeights!.Verdict);
        Assert.Contains("clearly better than equal weights", blend.Finding);
        Assert.Empty(blend.Warnings);
    }

    [Fact]
    public async Task Shares_and_totals_are_each_a_weighted_mean_and_a_period_with_no_actuals_is_forecast()
    {
        var season = new Season(2);
        season.Sell(Week(0), [50, 50]);
        foreach (var week in new[] { 0, 1 })
        {
            season.Forecast("a", Week(week), [75, 25]);
            season.Forecast("b", Week(week), [0, 300]);
        }

        var blend = await season.BlendAsync(_bench);

        var a = WeightsIn(blend, Week(1))[0];
        var total = (100 * a) + (300 * (1 - a));
        Assert.Equal(2 / 3.0, a, 0.01);
        Assert.Equal([75, 125, 0.75 * a * total, (1 - (0.75 * a)) * total], await ValuesOfAsync(blend), Near);
    }

    [Fact]
    public async Task A_model_that_spoils_the_totals_is_named_and_a_run_that_is_ranked_by_energy_is_blended_by_it()
    {
        var season = new Season(4);
        for (var week = 0; week < 4; week++)
        {
            var demand = season.Draw(_random);
            season.Sell(Week(week), demand);
            season.Forecast("a", Week(week), demand);
            season.Forecast("dead", Week(week), [0, 0, 0, 0]);
        }

        var input = _bench.Input(season.Forecasts, season.Actuals, season.Locales);
        var run = await _bench.FinishAsync(await _bench.Client.SubmitAsync(new Submission(input) { RankBy = RankMeasure.Energy }));
        var blend = await _bench.Client.BlendAsync(run.Info.Id);

        Assert.Contains(blend.Warnings, warning => warning.Contains("from \"dead\", whose bias is -100%", StringComparison.Ordinal));
        Assert.Equal(BlendObjective.Energy, blend.Objective);
    }

    [Fact]
    public async Task An_unknown_value_is_taken_from_the_other_models_at_the_models_own_size()
    {
        var season = new Season(4);
        season.Sell(Week(0), [10, 30, 60, 5]);
        season.Forecast("a", Week(0), [10, 30, 60, double.NaN]);
        season.Forecast("b", Week(0), [60, 20, double.NaN, double.NaN]);
        season.Forecast("silent", Week(0), [double.NaN, double.NaN, double.NaN, double.NaN]);
        season.Forecast("a", Week(1), [10, -4, 30, 0]);
        season.Forecast("b", Week(1), [0, 0, 0, 0]);

        var blend = await season.BlendAsync(_bench, new() { Lag = 1 });

        Assert.Equal([30, 30, 90, double.NaN, 5, 0, 15, 0], await ValuesOfAsync(blend), Near);
        Assert.Equal([0.5, 0.5], WeightsIn(blend, Week(0)));
        Assert.Contains(blend.Warnings, warning => warning.Contains("all weights are equal", StringComparison.Ordinal));
    }

    [Fact]
    public async Task When_the_best_model_leaves_the_next_takes_over_and_a_newcomer_can_earn_its_place()
    {
        var season = new Season(6);
        for (var week = 0; week < 16; week++)
        {
            var sold = season.Draw(_random);
            season.Sell(Week(week), sold);
            season.Forecast("fair", Week(week), [.. sold.Select(units => units + _random.Next(30))]);
            season.Forecast("wild", Week(week), [900, 0, 0, 0, 0, 0]);
            if (week is < 8 or > 9)
            {
                season.Forecast(week < 8 ? "exact" : "new", Week(week), sold);
            }
        }

        var blend = await season.BlendAsync(_bench);

        Assert.InRange(WeightsIn(blend, Week(7))[0], 0.97, 1);
        Assert.InRange(WeightsIn(blend, Week(8))[0], 0.97, 1);
        Assert.Equal(1 / 3.0, WeightsIn(blend, Week(10))[1], 12);
        Assert.InRange(WeightsIn(blend, Week(15))[1], 0.9, 1);
        Assert.All(blend.Weights.GroupBy(row => row.Period), period => Assert.Equal(1, period.Sum(row => row.Weight), 12));
    }

    [Fact]
    public async Task Products_that_the_best_model_skips_get_the_next_best()
    {
        var season = new Season(6);
        foreach (var (week, product) in Enumerable.Range(0, 8).SelectMany(week => new[] { (week, "jam"), (week, "tea") }))
        {
            var sold = season.Draw(_random);
            season.Sell(Week(week), sold, product);
            season.Forecast("fair", Week(week), [.. sold.Select(units => units + _random.Next(30))], product: product);
            season.Forecast("wild", Week(week), [900, 0, 0, 0, 0, 0], product: product);
            if (product == "jam")
            {
                season.Forecast("exact", Week(week), sold, product: product);
            }
        }

        var weights = WeightsIn(await season.BlendAsync(_bench), Week(7));

        Assert.InRange(weights[0], 0.8, 1);
        Assert.InRange(weights[2] / weights[1], 0, 0.05);
    }

    [Fact]
    public async Task A_window_forgets_a_model_that_was_good_long_ago()
    {
        var season = new Season(6);
        for (var week = 1; week <= 20; week++)
        {
            var (sold, other) = (season.Draw(_random), season.Draw(_random));
            season.Sell($"{week}", sold);
            season.Forecast("a", $"{week}", week <= 15 ? sold : other);
            season.Forecast("b", $"{week}", week <= 15 ? other : sold);
        }

        Assert.InRange(WeightsIn(await season.BlendAsync(_bench), "20")[0], 0.9, 1);
        Assert.InRange(WeightsIn(await season.BlendAsync(_bench, new() { Window = 3 }), "20")[0], 0, 0.1);
    }

    [Fact]
    public async Task On_thin_demand_it_is_fitted_to_energy_and_is_not_pulled_to_the_middle()
    {
        var season = new Season(3);
        foreach (
            var (week, product) in Enumerable.Range(0, 4).SelectMany(week => Enumerable.Range(0, 300).Select(sku => (week, $"p{sku}")))
        )
        {
            var town = _random.Next(3);
            season.Sell(Week(week), [.. Enumerable.Range(0, 3).Select(one => one == town ? 1.0 : 0)], product);
            season.Forecast("middle", Week(week), [0, 1, 0], product: product);
            season.Forecast("true", Week(week), [1, 1, 1], product: product);
        }

        var (usual, byGot) = (await season.BlendAsync(_bench), await season.BlendAsync(_bench, new() { Objective = BlendObjective.Got }));

        Assert.Equal(BlendObjective.Energy, usual.Objective);
        Assert.InRange(WeightsIn(usual, Week(3))[1], 0.9, 1);
        Assert.InRange(WeightsIn(byGot, Week(3))[1], 0, 0.1);
        Assert.Contains("The objective is therefore energy", Assert.Single(usual.Warnings));
        Assert.Contains("--objective energy", Assert.Single(byGot.Warnings));
    }

    [Fact]
    public async Task A_blend_that_trails_a_model_is_called_no_better()
    {
        var season = new Season(5);
        for (var week = 0; week < 12; week++)
        {
            var sold = season.Draw(_random);
            season.Sell(Week(week), sold);
            season.Forecast("exact", Week(week), sold);
            season.Forecast("rough", Week(week), season.Draw(_random));
            season.Forecast("copy", Week(week), sold);
        }

        var (all, twins) = (await season.BlendAsync(_bench), await season.BlendAsync(_bench, new() { Models = ["exact", "copy"] }));

        Assert.Contains("no better than the best single model", all.Finding);
        Assert.Equal([0.5, 0.5], WeightsIn(twins, Week(11)), Near);
        Assert.Equal(Verdict.Tied, twins.AgainstBest!.Verdict);
    }

    [Fact]
    public async Task With_common_locales_it_is_judged_on_the_locales_of_the_models()
    {
        var season = new Season(3);
        for (var week = 0; week < 6; week++)
        {
            var sold = season.Draw(_random);
            season.Sell(Week(week), sold);
            season.Forecast("gappy", Week(week), [sold[0], sold[1], week == 2 ? double.NaN : sold[2]]);
            season.Forecast("rough", Week(week), season.Draw(_random));
        }

        var (own, common) = (await season.BlendAsync(_bench), await season.BlendAsync(_bench, settings: new() { CommonLocales = true }));

        Assert.Contains("--common-locales", Assert.Single(own.Warnings));
        Assert.Equal((5, 6), (own.AgainstBest!.SharedCells, common.AgainstBest!.SharedCells));
        Assert.Empty(common.Warnings);
    }

    public ValueTask DisposeAsync() => _bench.DisposeAsync();

    private static bool Near(double expected, double actual) => expected.Equals(actual) || Math.Abs(expected - actual) < 1e-9;

    private static double[] WeightsIn(Blend blend, string period) =>
        [.. blend.Weights.Where(row => row.Period.Label == period).Select(row => row.Weight)];

    private static async Task<double[]> ValuesOfAsync(Blend blend) =>
        await blend.ReadForecastsAsync().Select(row => row.Forecast).ToArrayAsync();
}
