using GotEval.Reports.Page;
using GotEval.Reports.Tables;
using static GotEval.Reports.Tests.Studio;

namespace GotEval.Reports.Tests;

public sealed class VolumeTests(Studio studio)
{
    private static readonly ScoreSettings Charges = new() { ShortfallCost = 7, SurplusCost = 2 };

    [Theory]
    [InlineData("m,0,p,1,a,4\n", "p,1,b,4\n", 400)]
    [InlineData("m,0,p,1,a,4\n", "p,1,b,3\np,1,c,3\n", 300 + 300 + (2 * 7))]
    [InlineData("m,0,p,1,a,3\nm,0,p,1,c,3\n", "p,1,b,4\n", 300 + 200 + (2 * 2))]
    [InlineData("m,0,p,1,a,0\n", "p,1,b,5\n", 5 * 7)]
    [InlineData("m,0,p,1,a,5\n", "p,1,b,0\n", 5 * 2)]
    [InlineData("m,0,p,1,a,0\n", "p,1,b,0\n", 0)]
    public async Task Total_cost_moves_what_it_can_and_charges_for_the_rest(string forecasts, string actuals, double expected)
    {
        var results = await studio.ScoreAsync(forecasts, actuals, settings: Charges);

        Assert.Equal(expected, (await results.FindCellAsync("p", new("1"))).TotalCost!.Value, 1e-9);
        Assert.Equal(expected, Assert.Single(results.Periods).TotalCost!.Value, 1e-9);
    }

    [Theory]
    [InlineData("p,2,a,1\n")]
    [InlineData("p,1,a,1\n")]
    public async Task Total_cost_is_empty_without_actuals_or_an_allowed_lane(string actuals)
    {
        var results = await studio.ScoreAsync("m,0,p,1,b,1\nm,0,p,2,a,1\n", actuals, "from,to,cost\na,b,1\n", Charges);

        Assert.Null((await results.FindCellAsync("p", new("1"))).TotalCost);
    }

    [Fact]
    public async Task A_sum_that_lacks_a_cell_with_actuals_says_so()
    {
        var results = await studio.ScoreAsync(
            "m,0,fine,1,a,2\nm,0,stranded,1,b,9\nm,0,late,1,a,1\n",
            "fine,1,b,2\nstranded,1,a,9\n",
            "from,to,cost\na,b,1\n",
            Charges
        );

        var model = Assert.Single(Rows(ResultTables.Models(results.Measures, results.Models)));

        Assert.Equal(("3", "2", "1"), (model["cells"], model["total_cost"], model["uncosted"]));
        Assert.Contains("without 1 cell<", await PageContent.RenderAsync(await ReportAsync(results), default), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Errors_and_total_cost_aggregate_by_period()
    {
        var results = await studio.ScoreAsync(
            "m,0,p,1,a,4\nm,0,q,1,a,1\nm,0,q,1,c,NA\nm,0,p,2,a,1\n",
            "p,1,b,3\nq,1,a,3\np,2,a,1\n",
            settings: Charges
        );

        var cell = Rows(ResultTables.Scores(results.Measures, await results.ReadSortedScoresAsync()))[0];
        var period = Rows(ResultTables.Periods(results.Measures, results.Periods))[0];

        Assert.Equal(7 / 3.0, cell.Number("mae"), 1e-12);
        Assert.Equal(Math.Sqrt(25 / 3.0), cell.Number("rmse"), 1e-12);
        Assert.Equal(9 / 5.0, period.Number("mae"), 1e-12);
        Assert.Equal(Math.Sqrt(29 / 5.0), period.Number("rmse"), 1e-12);
        Assert.Equal(302 + 14, period.Number("total_cost"), 1e-9);
    }

    [Theory]
    [InlineData("flu")]
    [InlineData("traffic")]
    public async Task Total_cost_matches_the_reference_when_charged_at_the_largest_cost(string name)
    {
        var folder = Repository.ReferenceData(name);
        var largest = (await studio.Bench.ScoreAsync(Files(folder))).Info.CostScale;

        var results = await studio.Bench.ScoreAsync(Files(folder), new() { ShortfallCost = largest, SurplusCost = largest });

        var costs = (await results.ReadSortedScoresAsync()).ToDictionary(cell => cell.Key, cell => cell.TotalCost!.Value);
        var expected = CsvRow.ReadFile(Path.Combine(folder, "expected.csv"));
        Assert.Equal(expected.Count, costs.Count);
        Assert.All(expected, row =>
            Assert.Equal(
                1,
                costs[new CellKey(new Series(row["model"], row["horizon"]), row["product"], new Period(row["period"]))]
                    / row.Number("total_cost"),
                1e-9
            )
        );
    }
}
