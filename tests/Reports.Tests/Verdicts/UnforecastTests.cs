using GotEval.Scoring;
using GotEval.Scoring.Measures;

namespace GotEval.Reports.Tests;

public sealed class UnforecastTests(Studio studio)
{
    /// <summary>Week 0 is history. Nobody forecasts "new" in week 1.</summary>
    private const string Actuals = "big,0,a,999\nbig,1,a,100\nsmall,1,a,10\nnew,1,a,7\nnew,1,b,-2\nbig,2,a,200\nsmall,2,a,20\n";

    /// <summary>Horizon 2 does not reach week 1, and "picky" leaves out "big" in week 1 and all of week 2.</summary>
    private const string Forecasts =
        "full,1,big,1,a,1\nfull,1,small,1,a,1\nfull,1,big,2,a,1\nfull,1,small,2,a,1\nfull,2,big,2,a,1\nfull,2,small,2,a,1\npicky,1,small,1,a,1\n";

    [Fact]
    public async Task Demand_without_a_row_is_counted_in_the_periods_that_were_forecast_at_that_horizon()
    {
        var results = await studio.ScoreAsync(Forecasts, Actuals);
        var judgement = await results.JudgeAsync(null, null, null, default);

        Assert.Equal([7, 0, 0, 107], results.Periods.Select(row => row.ActualUnforecast));
        Assert.Equal([7, 0, 327], results.Models.Select(row => row.ActualUnforecast));
        Assert.Equal((10 / 117.0, 1), (Coverage.Of(results.Periods[3]), Coverage.OfOwnCells(results.Periods[3])));
        Assert.Equal((550 / 557.0, 10 / 557.0), (judgement.CoverageOf("full"), judgement.CoverageOf("picky")));
    }

    [Fact]
    public async Task Groups_and_scorecards_count_it_at_the_products_weights()
    {
        var run = await studio.Bench.Client.SubmitAsync(
            new(
                new()
                {
                    Forecasts = studio.Bench.Source("model,horizon,product,period,locale,forecast\n" + Forecasts),
                    Actuals = studio.Bench.Source("product,period,locale,actual\n" + Actuals),
                    Locales = studio.Bench.Source(Studio.Towns),
                    ProductTable = studio.Bench.Source("product,weight,aisle\nbig,1,x\nsmall,1,y\nnew,3,y\n"),
                }
            )
            {
                GroupBy = "aisle",
                Scorecard = "unforecast",
            }
        );
        await studio.Bench.Client.WaitAsync(run.Id);
        var card = await studio.Bench.Client.Scorecards.OpenAsync("unforecast");

        foreach (var results in new[] { await studio.Bench.Client.OpenAsync(run.Id), await card.ReadResultsAsync() })
        {
            Assert.Equal([21, 0, 341], results.Models.Select(row => row.ActualUnforecast));
            Assert.Equal([0, 21, 0, 0, 41], (await results.ReadGroupsAsync()).Select(row => row.Aggregate.ActualUnforecast));
        }

        Assert.Equal([21, 0, 0, 121], (await card.ReadTrendAsync()).Select(row => row.ActualUnforecast));
        Assert.Equal([0, 0, 21, 0, 0, 0, 21], (await card.ReadGroupTrendAsync()).Select(row => row.Aggregate.ActualUnforecast));
    }

    [Theory]
    [InlineData(null, "", true)]
    [InlineData(CoverageBasis.Own, "", false)]
    [InlineData(CoverageBasis.All, "picky 1; picky 2", false)]
    public async Task The_threshold_counts_it_when_asked_and_otherwise_a_warning_names_the_option(
        CoverageBasis? basis,
        string crossed,
        bool warns
    )
    {
        var results = await studio.Bench.ReevaluateAsync(
            await studio.ScoreAsync(Forecasts, Actuals),
            new() { FailCoverage = 0.9, CoverageOf = basis }
        );

        var crossings = Threshold.Crossings(results.Stored.Summary, results.Info.Terms).Select(one => $"{one.Series.Model} {one.Period}");
        Assert.Equal((crossed, crossed.Length > 0), (string.Join("; ", crossings), results.Info.ThresholdCrossed));
        Assert.Equal(warns, (await results.ReadWarningsAsync()).Any(text => text.Contains("'picky' at horizon 1 in 2 (0%)")));
    }
}
