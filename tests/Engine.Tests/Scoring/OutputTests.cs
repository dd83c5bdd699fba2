using GotEval.Grains.Work;
using GotEval.Input;

namespace GotEval.Engine.Tests;

public sealed class OutputTests : IAsyncDisposable
{
    private readonly Workbench _bench = new();

    public ValueTask DisposeAsync() => _bench.DisposeAsync();

    [Fact]
    public async Task Aggregates_follow_from_the_scores_across_shards()
    {
        var results = await _bench.ScoreAsync(_bench.Input(new Catalogue(Products: 150, Periods: 3, Locales: 260, Models: 2)));
        var folder = await _bench.ExportAsync(results);
        var scores = CsvRow.ReadFile(Path.Combine(folder, "scores.csv"));
        var (periods, models) = (CsvRow.ReadFile(Path.Combine(folder, "periods.csv")), CsvRow.ReadFile(Path.Combine(folder, "models.csv")));

        Assert.True(results.Stored.Manifest.Shards.Count > 1);
        Assert.Equal((900, 6, 2), (scores.Count, periods.Count, models.Count));
        Assert.All(periods, row =>
            AssertAggregates(row, scores.FindAll(cell => cell["model"] == row["model"] && cell["period"] == row["period"]))
        );
        Assert.All(models, row => AssertAggregates(row, scores.FindAll(cell => cell["model"] == row["model"])));
    }

    [Fact]
    public async Task The_order_of_rows_and_the_number_of_workers_change_nothing()
    {
        var input = _bench.Input(new Catalogue(Products: 40, Periods: 4, Locales: 350, Models: 2));
        var expected = await _bench.ExportAsync(await _bench.ScoreAsync(input));

        await using var other = new Workbench(new EngineOptions { Workers = 5 });
        var results = await other.ScoreAsync(
            new InputSet
            {
                Forecasts = Shuffled(input.Forecasts),
                Actuals = Shuffled(input.Actuals),
                Locales = Shuffled(input.Locales),
            }
        );

        Assert.Equal(320, results.Info.Solved);
        ResultFiles.AssertSame(expected, await other.ExportAsync(results));

        IReadOnlyList<InputSource> Shuffled(IReadOnlyList<InputSource> table)
        {
            var lines = File.ReadAllLines(table[0].Name);
            new Random(7).Shuffle(lines.AsSpan(1));
            return other.Source(string.Join('\n', lines));
        }
    }

    [Theory]
    [InlineData("-1", "2", "10")]
    [InlineData("week 9", "week 10", "week 100")]
    [InlineData("2024-12-30", "2025-01-06", "2025-10-06")]
    [InlineData("2024-W52", "2025-W03", "2025-W10")]
    public async Task Periods_sort_by_time_or_number(string first, string second, string third)
    {
        var rows = $"p,{third},a,1\np,{first},a,1\np,{second},a,1";
        var folder = await _bench.ExportAsync(await _bench.ScoreAsync(_bench.Input(rows, rows)));

        Assert.Equal([first, second, third], CsvRow.ReadFile(Path.Combine(folder, "scores.csv")).Select(row => row["period"]));
        Assert.Equal([first, second, third], CsvRow.ReadFile(Path.Combine(folder, "periods.csv")).Select(row => row["period"]));
    }

    [Theory]
    [InlineData("../../etc/passwd", "../../etc/passwd")]
    [InlineData("a,\"b\"\nc", "a,\"b\"\nc")]
    [InlineData("雨傘 ☂", "雨傘 ☂")]
    [InlineData("=1+2", "'=1+2")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("-23", "-23")]
    public async Task An_awkward_id_stays_text(string product, string written)
    {
        var quoted = $"\"{product.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        var results = await _bench.ScoreAsync(_bench.Input($"{quoted},1,a,1", $"{quoted},1,b,2"));
        var row = Assert.Single(CsvRow.ReadFile(Path.Combine(await _bench.ExportAsync(results), "scores.csv")));
        var plan = await results.ReadPlanAsync((await results.FindCellAsync(product, new Period("1"))).Key);

        Assert.Equal((written, "-0.5"), (row["product"], row["bias"]));
        Assert.Equal([new PlanLane("a", "b", 1, 2, 100)], plan.Lanes);
    }

    private static void AssertAggregates(CsvRow row, List<CsvRow> cells)
    {
        var total = cells.Sum(cell => cell.Number("actual_total"));
        var gots = cells.Select(cell => cell.Number("got")).Order().ToArray();
        Assert.Equal((cells.Count, cells.Count, total), (row.Number("cells"), row.Number("scored"), row.Number("actual_total")));
        Assert.Equal(gots.Average(), row.Number("got_mean"), 1e-9);
        Assert.Equal(MathNet.Numerics.Statistics.Statistics.Median(gots), row.Number("got_median"), 1e-9);
        Assert.Equal(
            MathNet.Numerics.Statistics.Statistics.QuantileCustom(gots, 0.9, MathNet.Numerics.Statistics.QuantileDefinition.R7),
            row.Number("got_p90"),
            1e-9
        );
        foreach (var (aggregate, figure) in new[] { ("got_weighted", "got"), ("emd_weighted", "emd"), ("wape", "wape"), ("bias", "bias") })
        {
            Assert.Equal(cells.Sum(cell => cell.Number(figure) * cell.Number("actual_total")) / total, row.Number(aggregate), 1e-9);
        }
    }
}
