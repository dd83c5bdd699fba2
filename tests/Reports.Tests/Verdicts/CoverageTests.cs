using GotEval.Reports.Findings;
using GotEval.Scoring;

namespace GotEval.Reports.Tests;

public sealed class CoverageTests(Studio studio)
{
    [Fact]
    public async Task Errors_cover_every_cell_with_actuals_and_the_rest_of_the_demand_is_counted()
    {
        var results = await studio.ScoreAsync(
            "m,0,fine,1,a,12\nm,0,zero,1,a,0\nm,0,unsold,1,a,3\nm,0,future,1,a,50\nm,0,holed,1,a,5\nm,0,holed,1,b,NaN\n"
                + "m,0,dead,1,a,NaN\nm,0,dead,1,b,NaN\nm,0,unread,1,a,1\n",
            "fine,1,a,10\nzero,1,a,25\nunsold,1,a,0\nholed,1,a,5\nholed,1,b,7\n"
                + "dead,1,a,100\nunread,1,a,NaN\nunread,1,b,NaN\nunread,1,c,NaN\n"
        );

        var (row, statuses) = (
            results.Models[0],
            (await results.ReadSortedScoresAsync()).ToDictionary(cell => cell.Key.Product, cell => cell.Status)
        );

        Assert.Equal((CellStatus.UnknownForecast, CellStatus.UnknownActual), (statuses["dead"], statuses["unread"]));
        Assert.Equal((15, 25 + 7 + 100), (row.ActualTotal, row.ActualUnscored));
        Assert.Equal(((2 + 25 + 3) / 40.0, (2 - 25 + 3) / 40.0), (row.Wape, row.Bias));
        Assert.Equal((30 / 12.0, Math.Sqrt((4 + 625 + 9) / 12.0)), (row.Mae, row.Rmse));
    }

    [Fact]
    public async Task An_absent_forecast_can_mean_unknown()
    {
        var results = await studio.ScoreAsync(
            "m,0,p,1,a,5\n",
            "p,1,a,2\np,1,c,8\n",
            settings: new() { AbsentForecasts = AbsentRule.Unknown }
        );

        var cell = Assert.Single(await results.ReadSortedScoresAsync());

        Assert.Equal((0, 2, 2, 8), (cell.Got, cell.ActualTotal, cell.UnknownLocales, results.Models[0].ActualUnscored));
        Assert.Contains("2 absent forecast rows taken as unknown", RunWarnings.Of(results.Info));
    }

    [Theory]
    [InlineData(1000.0, null, "", "dead FailCoverage 8")]
    [InlineData(1000.0, 0.0, "", "")]
    [InlineData(null, 0.9, "", "dead FailCoverage 8; holed FailCoverage 2")]
    [InlineData(1000.0, null, "holed", "")]
    [InlineData(1000.0, null, "late", "late FailModels 1")]
    [InlineData(1.0, null, "dead", "dead FailCoverage 8")]
    public async Task Thresholds_hold_the_named_models_to_their_scores_and_coverage(
        double? above,
        double? coverage,
        string model,
        string expected
    )
    {
        var late = string.Concat(
            Shops.Model("late", 50).Split('\n').Where(line => line.Split(',') is [_, _, _, not "1", _, _]).Select(line => line + "\n")
        );
        var forecasts =
            Shops.Model("dead", 0, sale => sale.Week == 8) + Shops.Model("holed", 50, sale => sale is { Week: 2, Town: "a" }) + late;
        var parent = await studio.ScoreAsync(forecasts, Shops.Actuals);

        var results = await studio.Bench.ReevaluateAsync(
            parent,
            new()
            {
                FailAbove = above,
                FailCoverage = coverage,
                FailModels = model.Length > 0 ? [model] : [],
            }
        );

        var crossings = Threshold
            .Crossings(results.Stored.Summary, results.Info.Terms)
            .Select(one => $"{one.Series.Model} {one.Limit} {one.Period}");
        Assert.Equal((expected, expected.Length > 0), (string.Join("; ", crossings), results.Info.ThresholdCrossed));
    }

    [Fact]
    public async Task A_model_whose_products_all_miss_the_actuals_crosses_the_threshold()
    {
        var parent = await studio.ScoreAsync(Shops.Model("fine", 0) + Shops.Model("lost", 0).Replace(",p", ",sku-"), Shops.Actuals);

        var results = await studio.Bench.ReevaluateAsync(parent, new() { FailAbove = 1000 });

        Assert.Equal(
            Enumerable.Range(1, 8).Select(week => $"lost {week}"),
            Threshold.Crossings(results.Stored.Summary, results.Info.Terms).Select(one => $"{one.Series.Model} {one.Period}")
        );
    }
}
