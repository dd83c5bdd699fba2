using GotEval.Solvers;

namespace GotEval.Engine.Tests;

public sealed class CellRuleTests : IAsyncDisposable
{
    private readonly Workbench _bench = new();

    public ValueTask DisposeAsync() => _bench.DisposeAsync();

    [Theory]
    [InlineData(3, 1, 1, 3, 50, 50, 50)]
    [InlineData(30, 10, 1, 3, 50, 50, 50)]
    [InlineData(1, 1, 1, 1, 1, 0, 0)]
    [InlineData(1, 1, 1, 1, 0.5, 25, 0)]
    public async Task Two_towns_score_as_worked_by_hand(int fa, int fb, int aa, int ab, double lambda, double got, double emd)
    {
        var cell = await OnlyCellAsync($"p,1,a,{fa}\np,1,b,{fb}", $"p,1,a,{aa}\np,1,b,{ab}", Workbench.TwoTowns, new() { Lambda = lambda });

        Assert.Equal(CellStatus.Scored, cell.Status);
        Assert.Equal(got, cell.Got!.Value, 1e-7);
        Assert.Equal(emd, cell.Emd!.Value, 1e-7);
        Assert.Equal((Math.Abs(fa - aa) + Math.Abs(fb - ab)) / (double)(aa + ab), cell.Wape);
        Assert.Equal((fa + fb - aa - ab) / (double)(aa + ab), cell.Bias);
        Assert.InRange(cell.Gap!.Value, -1e-9, 1e-9);
        Assert.InRange(cell.MarginalError!.Value, 0, 1e-9);
    }

    [Fact]
    public async Task The_cost_scale_is_that_of_the_whole_table_unless_given()
    {
        // A perfect forecast on two towns d apart scores d(1 - λd/s)/2.
        const string Rows = "p,1,a,1\np,1,b,1";
        var byTable = await OnlyCellAsync(Rows, Rows, Workbench.ThreeTowns, new() { Lambda = 1 });
        var given = await OnlyCellAsync(Rows, Rows, Workbench.ThreeTowns, new() { Lambda = 1, CostScale = 200 });

        Assert.Equal(100.0 / 3, byTable.Got!.Value, 1e-7);
        Assert.Equal(25, given.Got!.Value, 1e-7);
    }

    [Fact]
    public async Task An_unknown_value_takes_its_locale_out_of_both_sides()
    {
        var cell = await OnlyCellAsync("p,1,a,3\np,1,b,1\np,1,c,500", "p,1,a,1\np,1,b,3\np,1,c,NA", Workbench.ThreeTowns);

        Assert.Equal((1, 0, 4.0, 4.0), (cell.UnknownLocales, cell.MissingLocales, cell.ForecastTotal, cell.ActualTotal));
        Assert.Equal(50, cell.Got!.Value, 1e-7);
        Assert.Equal((2, 2), (cell.Mae, cell.Rmse));
    }

    [Fact]
    public async Task Absent_and_negative_values_are_zero_and_counted()
    {
        var cell = await OnlyCellAsync("p,1,a,2\np,1,b,-7", "p,1,a,-1\np,1,c,2", Workbench.ThreeTowns);

        Assert.Equal((1, 2, 2.0, 2.0), (cell.MissingLocales, cell.Clipped, cell.ForecastTotal, cell.ActualTotal));
        Assert.Equal(300, cell.Got!.Value, 1e-7);
    }

    [Fact]
    public async Task A_cell_that_cannot_be_scored_says_why_and_has_no_number()
    {
        var input = _bench.Input(
            "late,1,a,1\nunsold,1,a,1\nunplanned,1,a,0\nstranded,1,b,1\nfine,1,a,1",
            "unsold,1,a,0\nunplanned,1,a,1\nstranded,1,a,1\nfine,1,b,1\nsurprise,1,a,1"
        );
        var results = await _bench.ScoreAsync(input with { Locales = [], Costs = _bench.Source("from,to,cost\na,b,7\n") });
        var rows = CsvRow.ReadFile(Path.Combine(await _bench.ExportAsync(results), "scores.csv"));

        Assert.Equal(
            [
                ("fine", "scored", "7"),
                ("late", "no_actuals", ""),
                ("stranded", "infeasible", ""),
                ("unplanned", "zero_forecast", ""),
                ("unsold", "zero_actual", ""),
            ],
            rows.Select(row => (row["product"], row["status"], row["got"]))
        );
        Assert.Equal((5, 1), (results.Info.Cells, results.Info.ActualsWithoutForecast));
        Assert.Equal((5, 1, 7), (results.Models[0].Cells, results.Models[0].Scored, results.Models[0].GotWeighted));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public async Task The_column_got_holds_nothing_but_got(string solver)
    {
        var input = _bench.Input(new Catalogue(Products: 1, Periods: 1, Locales: 8));
        var reference = Assert.Single(await (await _bench.ScoreAsync(input, new() { Lambda = 2 })).ReadSortedScoresAsync());
        var results = await _bench.ScoreAsync(input, new() { Lambda = 2, Solver = solver });
        var row = Assert.Single(CsvRow.ReadFile(Path.Combine(await _bench.ExportAsync(results), "scores.csv")));

        Assert.Equal("scored", row["status"]);
        Assert.Equal(reference.Emd!.Value, row.Number("emd"), 1e-7 * reference.Emd.Value);
        if (solver is "exact" or "sinkhorn")
        {
            Assert.Equal("", row["got"]);
            Assert.Null(results.Models[0].GotWeighted);
            Assert.True(solver == "exact" || row.Number("sinkhorn") > reference.Got);
        }
        else
        {
            Assert.Equal(reference.Got!.Value, row.Number("got"), 1e-4 * reference.Got.Value);
        }
    }

    public static TheoryData<string> Solvers() => [.. TransportSolvers.Names];

    private async Task<CellScore> OnlyCellAsync(string forecasts, string actuals, string locales, ScoreSettings? settings = null) =>
        Assert.Single(await (await _bench.ScoreAsync(_bench.Input(forecasts, actuals, locales), settings)).ReadSortedScoresAsync());
}
