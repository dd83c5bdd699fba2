namespace GotEval.Engine.Tests;

/// <summary>Real forecasts through the real command, against scores from independent solvers.</summary>
public sealed class ReferenceScoreTests : IDisposable
{
    private static readonly string[] Key = ["model", "horizon", "product", "period"];
    private readonly ScratchFolder _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("flu", "locales", 648)]
    [InlineData("traffic", "costs", 200)]
    public async Task Scores_match_the_reference_and_a_stored_plan_gives_its_score(string set, string geography, int cells)
    {
        var data = Repository.ReferenceData(set);
        var tool = new Tool(_files.Root);

        await tool.SucceedAsync(
            "score",
            "--forecasts",
            $"{data}/forecasts.csv",
            "--actuals",
            $"{data}/actuals.csv",
            $"--{geography}",
            $"{data}/{geography}.csv"
        );

        var expected = CsvRow.ReadFile($"{data}/expected.csv").ToDictionary(KeyOf);
        var scores = CsvRow.ReadFile(_files.PathOf("results", "scores.csv"));
        Assert.Equal((cells, cells), (expected.Count, scores.DistinctBy(KeyOf).Count()));
        Assert.All(scores, row =>
        {
            var reference = expected[KeyOf(row)];
            Assert.Equal(reference["status"], row["status"]);
            foreach (var column in new[] { "got", "emd", "forecast_total", "actual_total", "wape" })
            {
                Assert.Equal(reference.Number(column), row.Number(column), 1e-7 * reference.Number(column));
            }
        });

        var energies = CsvRow.ReadFile($"{data}/expected-energy.csv").ToDictionary(KeyOf, row => row.Number("energy"));
        Assert.All(scores, row => Assert.Equal(energies[KeyOf(row)], row.Number("energy"), 1e-6 * energies[KeyOf(row)]));

        var cell = scores[cells / 3];
        var plan = CsvRow.Parse(
            (await tool.SucceedAsync(["plan", "latest", .. Key.SelectMany(column => new[] { $"--{column}", cell[column] })])).Output
        );
        Assert.Equal(cell.Number("got"), plan.Sum(lane => lane.Number("share") * lane.Number("cost")), 1e-12 * cell.Number("got"));
        Assert.Equal(cell.Number("actual_total"), plan.Sum(lane => lane.Number("units")), 1e-9 * cell.Number("actual_total"));
        AssertMarginal("from", "forecast", CsvRow.ReadFile($"{data}/forecasts.csv").FindAll(row => KeyOf(row) == KeyOf(cell)));
        AssertMarginal("to", "actual", CsvRow.ReadFile($"{data}/actuals.csv").FindAll(row => row["period"] == cell["period"]));

        void AssertMarginal(string end, string value, List<CsvRow> rows)
        {
            Assert.NotEmpty(rows);
            Assert.All(rows, row =>
                Assert.Equal(
                    Math.Max(0, row.Number(value)) / cell.Number($"{value}_total"),
                    plan.Where(lane => lane[end] == row["locale"]).Sum(lane => lane.Number("share")),
                    1e-10
                )
            );
        }
    }

    private static string KeyOf(CsvRow row) => string.Join('|', Key.Select(column => row[column]));
}
