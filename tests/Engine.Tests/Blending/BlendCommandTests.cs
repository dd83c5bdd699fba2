using System.Globalization;
using System.Text.RegularExpressions;

namespace GotEval.Engine.Tests;

public sealed partial class BlendCommandTests : IDisposable
{
    private const string Formula = "=1+2";

    private readonly ScratchFolder _files = new();

    [Fact]
    public async Task Score_reads_the_blend_and_finds_the_score_that_it_printed()
    {
        var (tool, season, random) = (new Tool(_files.Root), new Season(4), new Random(1));
        foreach (var week in Enumerable.Range(0, 6).Select(Season.Week))
        {
            season.Forecast("a", week, season.Draw(random), product: Formula);
            season.Forecast("b", week, season.Draw(random), product: Formula);
            season.Sell(week, week == Season.Week(5) ? [] : season.Draw(random), Formula);
        }

        string[] rest = ["--actuals", _files.Write("actuals.csv", season.Actuals), "--locales", _files.Write("towns.csv", season.Locales)];
        await tool.SucceedAsync(["score", "--forecasts", _files.Write("forecasts.csv", season.Forecasts), .. rest]);

        var blend = await tool.SucceedAsync("blend", "latest", "--out", "mixed", "--name", "ours");
        var (here, unknown) = (
            await tool.RunAsync("blend", "latest", "--out", "."),
            await tool.RunAsync("blend", "latest", "--out", "mixed", "--model", "a", "--model", "c")
        );
        await tool.SucceedAsync(["score", "--forecasts", "mixed/forecasts.csv", .. rest]);
        var alone = await tool.RunAsync("blend", "latest", "--out", "mixed");

        var scored = Assert.Single(CsvRow.ReadFile(_files.PathOf("results", "models.csv")));
        Assert.Equal(("ours", "6", "5"), (scored["model"], scored["cells"], scored["scored"]));
        Assert.Equal(scored.Number("got_weighted"), PrintedScore(blend), 0.01);
        Assert.Equal(Season.Week(4), CsvRow.ReadFile(_files.PathOf("mixed", "weights.csv"))[^1]["actuals_through"]);
        Assert.Equal($"'{Formula}", CsvRow.ReadFile(_files.PathOf("mixed", "forecasts.csv"))[0]["product"]);
        Assert.Equal((2, 2, 2), (here.ExitCode, unknown.ExitCode, alone.ExitCode));
        Assert.Equal(season.Forecasts, await File.ReadAllTextAsync(_files.PathOf("forecasts.csv")));
        Assert.Contains("no model 'c' to blend. Give one of: a, b.", unknown.Error);
        Assert.Contains("at least two models", alone.Error);
    }

    [Fact]
    public async Task On_the_influenza_cells_of_all_teams_it_beats_the_hubs_ensemble_out_of_sample()
    {
        var (tool, folder) = (new Tool(_files.Root), Repository.ReferenceData("flu"));
        var lines = await File.ReadAllLinesAsync(Path.Combine(folder, "forecasts.csv"));
        var ofAll = lines[1..]
            .Select(line => line.Split(','))
            .GroupBy(fields => (Period: fields[2], Horizon: fields[3]))
            .Where(rows => rows.DistinctBy(fields => fields[0]).Count() == 6)
            .SelectMany(rows => rows.Select(fields => string.Join(',', fields)));
        await tool.SucceedAsync(
            "score",
            "--forecasts",
            _files.Write("forecasts.csv", string.Join('\n', ofAll.Prepend(lines[0]))),
            "--actuals",
            Path.Combine(folder, "actuals.csv"),
            "--locales",
            Path.Combine(folder, "locales.csv")
        );

        var blend = await tool.SucceedAsync("blend", "latest");

        Assert.InRange(PrintedScore(blend), 150, 165);
        Assert.Contains(" 104 ", blend.Output);
    }

    public void Dispose() => _files.Dispose();

    private static double PrintedScore(ToolResult blend) =>
        double.Parse(AgainstEqualWeights().Match(blend.Output).Groups[1].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"GOT .*equal weights +([0-9.]+)")]
    private static partial Regex AgainstEqualWeights();
}
