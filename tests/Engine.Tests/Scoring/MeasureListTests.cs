using System.Reflection;
using System.Text.Json;
using GotEval.Grains.Work;
using GotEval.Reports.Findings;
using GotEval.Reports.Page;
using GotEval.Scoring;
using GotEval.Scoring.Demand;
using GotEval.Scoring.Measuring;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Engine.Tests;

public sealed class MeasureListTests
{
    private const string Forecasts = "p,1,a,3\np,1,b,1\nq,1,a,9\nq,1,b,3\n";
    private const string Actuals = "p,1,a,1\np,1,b,3\nq,1,a,4\nq,1,b,8\n";

    private static readonly EngineOptions WithWorstMiss = new()
    {
        Measures = new MeasureList([.. MeasureList.Standard.All, new WorstMiss()]),
    };

    [Fact]
    public async Task A_measure_that_is_added_to_the_list_is_stored_added_up_exported_and_shown()
    {
        await using var bench = new Workbench(WithWorstMiss);

        var results = await bench.ScoreAsync(bench.Input(Forecasts, Actuals));
        var folder = await bench.ExportAsync(results);
        var stored = await new ShardStore(new FolderBlobStore(bench.Store)).ReadTableAsync(results.Stored.Summary.Results[0], default);
        var page = await PageContent.RenderAsync(await RunReport.ReadAsync(results, new ReportOptions(), default), default);

        Assert.Equal([2, 5], stored.Scores.Lines().Select(cell => cell.Figures["worst_miss"]));
        Assert.Equal([2, 5], CsvRow.ReadFile(Path.Combine(folder, "scores.csv")).Select(row => row.Number("worst_miss")));
        Assert.Equal(
            ((2 * 4) + (5 * 12)) / 16.0,
            Assert.Single(CsvRow.ReadFile(Path.Combine(folder, "models.csv"))).Number("worst_miss_weighted")
        );
        Assert.Matches("(?s)>Worst miss<.*>4.25<", page);
    }

    [Fact]
    public async Task A_run_from_before_a_measure_has_it_empty_until_it_is_evaluated_again()
    {
        await using var bench = new Workbench();
        var before = await bench.ScoreAsync(bench.Input(Forecasts, Actuals));
        await bench.RestartAsync(WithWorstMiss);

        var after = await bench.ReevaluateAsync(before, new Reevaluation());

        Assert.Equal(["", ""], await WorstMissesAsync(before));
        Assert.Equal(["2", "5"], await WorstMissesAsync(after));
        Assert.Empty(await new RunDiff(await bench.Client.OpenAsync(before.Info.Id), after).ReadCellsAsync().ToListAsync());

        async Task<IEnumerable<string>> WorstMissesAsync(RunResults results) =>
            CsvRow.ReadFile(Path.Combine(await bench.ExportAsync(results), "scores.csv")).Select(row => row["worst_miss"]);
    }

    [Theory]
    [InlineData("mirror-descent", 3)]
    [InlineData("sinkhorn", 0)]
    public async Task Each_public_property_gives_the_column_of_its_name(string solver, int draws)
    {
        await using var bench = new Workbench();

        var results = await bench.ScoreAsync(
            bench.Input(Forecasts + "q,1,c,-1\n", Actuals, Workbench.ThreeTowns),
            new()
            {
                Solver = solver,
                NoiseDraws = draws,
                SurplusCost = 2,
            }
        );

        foreach (var cell in await results.ReadSortedScoresAsync())
        {
            Assert.All(results.Measures.Columns, column => Assert.Equal(column.Read(cell.Figures), PropertyOf(cell, column.Name)));
        }

        Assert.All(results.Measures.Rollups.Where(rollup => rollup.IsColumn), rollup =>
            Assert.Equal(rollup.Of(results.Models[0]), PropertyOf(results.Models[0], rollup.Name))
        );
    }

    [Fact]
    public void Scores_with_the_same_figures_are_equal_in_whichever_order_they_were_set()
    {
        var one = new CellScore(default, CellStatus.Scored)
        {
            Got = 1,
            Emd = 2,
            Clipped = 0,
            Gap = null,
        };
        var other = new CellScore(default, CellStatus.Scored) { Emd = 2, Got = 1 };

        Assert.Equal((one, one.GetHashCode()), (other, other.GetHashCode()));
        Assert.NotEqual(one, other with { Got = null });
        Assert.Equal(1, other.Got);
    }

    private static double? PropertyOf(object row, string column)
    {
        var property = row.GetType()
            .GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Single(one => JsonNamingPolicy.SnakeCaseLower.ConvertName(one.Name) == column);
        return property.GetValue(row) is { } value ? Convert.ToDouble(value, null) : null;
    }

    /// <summary>The largest error at any one locale.</summary>
    private sealed class WorstMiss : Measure
    {
        public override IReadOnlyList<string> Stored => ["worst_miss"];

        public override IReadOnlyList<Rollup> Rollups => [Rollup.WeightedMean("worst_miss") with { Display = new("Worst miss") }];

        public override void FromDemand(CellDemand demand, Span<double> figures) =>
            figures[0] = demand.Forecast.ToArray().Zip(demand.Actual.ToArray(), (forecast, actual) => Math.Abs(forecast - actual)).Max();
    }
}
