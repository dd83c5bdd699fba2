using GotEval.Input;

namespace GotEval.Engine.Tests;

public sealed class ReevaluationTests : IAsyncDisposable
{
    private const string ActualsHeader = "product,period,locale,actual\n";
    private static readonly Catalogue Shop = new(Products: 30, Periods: 4, Locales: 500, Models: 2);

    private readonly Workbench _bench;
    private int _solves;

    public ReevaluationTests() => _bench = new Workbench(WatchedSolver.Options(_ => Interlocked.Increment(ref _solves)));

    public ValueTask DisposeAsync() => _bench.DisposeAsync();

    [Fact]
    public async Task Corrections_solve_only_their_cells_and_equal_a_fresh_run()
    {
        string[] actuals = ["p0003,2025-01-13,l005,9999", "p0029,2025-01-27,l000,NA", "a-new,2025-01-06,l001,4"];
        string[] forecasts =
        [
            "m1,p0010,2025-01-20,l007,-3",
            "m0,a-new,2025-01-06,l002,5",
            "late,p0000,2025-01-06,l003,1",
            "m0,p0001,2025-02-03,l003,1",
        ];
        var input = _bench.Input(Shop);
        var parent = await _bench.ScoreAsync(input);
        var before = await _bench.ExportAsync(parent);
        _solves = 0;

        var child = await _bench.ReevaluateAsync(
            parent,
            new Reevaluation
            {
                Actuals = _bench.Source(ActualsHeader + string.Join('\n', actuals)),
                Forecasts = _bench.Source("model,product,period,locale,forecast\n" + string.Join('\n', forecasts)),
            }
        );

        // Two models in each of two corrected periods, one corrected forecast and three new cells, of which one has no actuals.
        Assert.Equal(
            (parent.Info.Id, 243, 8, 235, 7),
            (child.Info.Parent, child.Info.Cells, child.Info.Solved, child.Info.Reused, _solves)
        );
        await using var fresh = new Workbench();
        var expected = await fresh.ScoreAsync(
            input with
            {
                Actuals = Corrected(input.Actuals, actuals),
                Forecasts = Corrected(input.Forecasts, forecasts),
            }
        );
        ResultFiles.AssertSame(await fresh.ExportAsync(expected), await _bench.ExportAsync(child));
        ResultFiles.AssertSame(before, await _bench.ExportAsync(parent));
        var kept = new CellKey(new Series("m0", ""), "p0004", new Period("2025-01-13"));
        Assert.Equal((await expected.ReadPlanAsync(kept)).Lanes, (await child.ReadPlanAsync(kept)).Lanes);
    }

    [Fact]
    public async Task Late_rows_complete_cells_from_either_side()
    {
        var parent = await _bench.ScoreAsync(_bench.Input("p,1,a,1\np,2,a,1", "p,1,a,1\np,3,b,1"));

        var child = await _bench.ReevaluateAsync(
            parent,
            new Reevaluation
            {
                Actuals = _bench.Source(ActualsHeader + "p,2,b,1"),
                Forecasts = _bench.Source("product,period,locale,forecast\np,3,a,1"),
            }
        );

        Assert.Equal((1, 0), (parent.Info.ActualsWithoutForecast, child.Info.ActualsWithoutForecast));
        Assert.Equal([0, 100, 100], (await child.ReadSortedScoresAsync()).Select(cell => cell.Got));
    }

    [Fact]
    public async Task A_correction_that_changes_nothing_solves_nothing()
    {
        var parent = await _bench.ScoreAsync(_bench.Input("p,1,a,1", "p,1,b,2"));

        var child = await _bench.ReevaluateAsync(parent, new Reevaluation { Actuals = _bench.Source(ActualsHeader + "p,1,b,2.0") });

        Assert.Equal((0, 1), (child.Info.Solved, child.Info.Reused));
    }

    [Theory]
    [InlineData("p0007", null, 8)]
    [InlineData(null, "2025-01-20", 60)]
    [InlineData("p0007", "2025-01-20", 2)]
    public async Task Named_products_and_periods_are_solved_again(string? product, string? period, int cells)
    {
        var parent = await _bench.ScoreAsync(_bench.Input(Shop));
        _solves = 0;

        var child = await _bench.ReevaluateAsync(
            parent,
            new Reevaluation { Products = product is null ? [] : [product], Periods = period is null ? [] : [period] }
        );

        Assert.Equal((cells, cells, Shop.Cells - cells), (_solves, child.Info.Solved, child.Info.Reused));
        ResultFiles.AssertSame(await _bench.ExportAsync(parent), await _bench.ExportAsync(child));
    }

    [Fact]
    public async Task Another_lambda_solves_every_cell_from_the_stored_input()
    {
        var parent = await _bench.ScoreAsync(_bench.Input("p,1,a,1\np,1,b,1", "p,1,a,1\np,1,b,1"));

        var child = await _bench.ReevaluateAsync(parent, new Reevaluation { Settings = new() { Lambda = 0.5 } });

        Assert.Equal((1, 0), (child.Info.Solved, child.Info.Reused));
        Assert.Equal(25, child.Models[0].GotWeighted!.Value, 1e-7);
    }

    [Fact]
    public async Task Bad_changes_make_no_run()
    {
        var parent = await _bench.ScoreAsync(_bench.Input("p,1,a,1", "p,1,b,2"));

        var product = await Assert.ThrowsAnyAsync<BadInputException>(() =>
            _bench.ReevaluateAsync(parent, new Reevaluation { Products = ["typo"] })
        );
        var locale = await Assert.ThrowsAnyAsync<BadInputException>(() =>
            _bench.ReevaluateAsync(parent, new Reevaluation { Actuals = _bench.Source(ActualsHeader + "p,1,atlantis,2") })
        );

        Assert.Contains("'typo'", product.Message, StringComparison.Ordinal);
        Assert.Contains("atlantis", locale.Message, StringComparison.Ordinal);
        Assert.Single(await _bench.Client.ListRunsAsync().ToListAsync());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_submission_reuses_the_unchanged_cells_of_an_earlier_run(bool isNamed)
    {
        var input = _bench.Input(Shop);
        var first = await _bench.ScoreAsync(input);
        var changed = input with { Actuals = Corrected(input.Actuals, ["p0003,2025-01-13,l005,9999"]) };
        await _bench.ScoreAsync(input, new ScoreSettings { Lambda = 3 });

        var submission = new Submission(changed) { ReuseFrom = isNamed ? first.Info.Id : null };
        var second = await _bench.FinishAsync(await _bench.Client.SubmitAsync(submission));

        Assert.Equal((2, Shop.Cells - 2), (second.Info.Solved, second.Info.Reused));
    }

    private IReadOnlyList<InputSource> Corrected(IReadOnlyList<InputSource> table, string[] rows)
    {
        var keys = rows.Select(KeyOf).ToHashSet();
        return _bench.Source(string.Join('\n', File.ReadLines(table[0].Name).Where(line => !keys.Contains(KeyOf(line))).Concat(rows)));

        static string KeyOf(string line) => line[..line.LastIndexOf(',')];
    }
}
