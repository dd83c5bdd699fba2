using System.Text.RegularExpressions;
using GotEval.Reports;
using static GotEval.Service.Tests.Nights;

namespace GotEval.Service.Tests;

public sealed class ScorecardCommandTests
{
    [Fact]
    public async Task The_commands_that_the_tool_prints_undo_a_correction_and_dismiss_an_alert()
    {
        await using var office = new Office();
        await office.FinishAsync(await office.Client.SubmitAsync(Feeding(Towns.Input([20], Day(1))) with { FailAbove = 15 }));
        await office.FeedAsync(2, 10);
        var tool = new Tool(office.Files.PathOf(""));
        File.WriteAllText(office.Files.PathOf("late.csv"), Rows(RowsFor(0, 1, 41)));

        var corrected = await RunAsync("correct nightly --actuals late.csv");
        Assert.Contains("scored 41", corrected.Error);
        var undone = await RunAsync(Regex.Match(corrected.Output, @"goteval (correct nightly --undo \S+)").Groups[1].Value);
        Assert.Contains("scored 20", undone.Error);
        await RunAsync(Regex.Match(undone.Error, @"`goteval (scorecard nightly --dismiss [^`]+)`").Groups[1].Value);
        Assert.Empty((await office.CardAsync()).Info.Alerts);

        Assert.Contains("Would remove 1 cell in 1 period (2025-01-01)", (await RunAsync($"forget nightly --to {Day(1)} --dry-run")).Output);
        await RunAsync($"forget nightly --to {Day(1)}");
        Assert.Equal("10", await office.Client.ShowAsync());

        Task<ToolResult> RunAsync(string command) => tool.SucceedAsync([.. command.Split(' '), "--store", "store"]);
    }

    [Fact]
    public async Task A_scorecard_is_corrected_and_written_with_its_report_after_its_runs_are_pruned()
    {
        await using var office = await ScheduledAsync();
        await office.NightAsync(1, 10, 20);
        await office.NightAsync(2, 30, 40);
        var tool = new Tool(office.Files.PathOf(""));
        File.WriteAllText(office.Files.PathOf("late.csv"), Rows((0, 1, "b", 90)));
        File.WriteAllText(office.Files.PathOf("locales.csv"), Towns.Locales);

        Assert.Matches(
            @"p0 +b +actual +yes +10 +90",
            (await tool.SucceedAsync("correct", Name, "--actuals", "late.csv", "--store", "store")).Output
        );
        await office.Client.Schedules.RemoveAsync(Name);
        await tool.SucceedAsync("prune", "--keep-last", "0", "--store", "store");
        await tool.SucceedAsync("scorecard", Name, "--to", Day(1), "--out", ".", "--store", "store");

        Assert.Empty(await office.RunsAsync());
        Assert.Equal(
            [50, 20],
            Lines("scores.csv").Select(row => Math.Round(double.Parse(row[5], System.Globalization.CultureInfo.InvariantCulture)))
        );
        Assert.Equal(["actuals", "", "", "p0", Day(1), "b", "10", "90", "10"], Lines("corrections.csv").Single()[..9]);
        Assert.Contains("cover 0 of the 1 period", File.ReadAllText(office.Files.PathOf("report.html")));
        Assert.Equal(Towns.Locales, File.ReadAllText(office.Files.PathOf("locales.csv")));
        Assert.Matches(@"nightly +2025-01-03 +completed", (await tool.SucceedAsync("scorecard", "--store", "store")).Output);

        IEnumerable<string[]> Lines(string name) => File.ReadLines(office.Files.PathOf(name)).Skip(1).Select(line => line.Split(','));
    }

    [Fact]
    public async Task Every_file_that_is_written_may_be_replaced_and_a_users_file_of_that_name_never()
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { ProductTable = ["products.csv"], GroupBy = "aisle" });
        await office.PutAsync("products.csv", "product,aisle\np0,tea\n");
        await office.NightAsync(1, 10);
        await office.CorrectAsync((0, 1, "b", 90));
        var tool = new Tool(office.Files.PathOf(""));
        foreach (var format in new[] { "csv", "json", "parquet" })
        {
            await tool.SucceedAsync("scorecard", Name, "--format", format, "--out", format, "--store", "store");
            using var folder = new OutputFolder(office.Files.PathOf(format));
            var names = Directory.GetFiles(folder.Path).Select(file => Path.GetFileName(file)).ToList();
            Assert.Equal(13, names.Count);
            await OwnFiles.RequireAsync(folder, names);
            foreach (var name in names)
            {
                foreach (var content in new[] { "", "model,horizon,emd_weighted\n", """{"id":"20250101-000000-00000000"}""", "<html>" })
                {
                    File.WriteAllText(Path.Combine(folder.Path, name), content);
                    Assert.False(await OwnFiles.IsFreeAsync(folder, name), $"{name}: {content}");
                }
            }
        }

        string[] plan = ["plan", "latest", "--product", "p0", "--period", Day(1), "--store", "store"];
        await tool.SucceedAsync([.. plan, "--svg", "a.svg", "--geojson", "a.json"]);
        Assert.True(OwnFiles.MayHoldPlan(office.Files.PathOf("a.svg")) && OwnFiles.MayHoldPlan(office.Files.PathOf("a.json")));
        Assert.Equal(2, (await tool.RunAsync([.. plan, "--svg", "csv/scores.csv"])).ExitCode);
    }

    [Theory]
    [InlineData("run.json", "schedule run nightly --date 2025-01-02")]
    [InlineData("groups.csv", "reevaluate latest")]
    [InlineData("report.html", "report latest")]
    [InlineData("scores.parquet", "export latest --format parquet")]
    [InlineData("corrections.csv", "scorecard nightly")]
    public async Task A_users_file_stops_a_command_before_it_does_any_work(string name, string command)
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { ProductTable = ["products.csv"], GroupBy = "aisle" });
        await office.PutAsync("products.csv", "product,aisle\np0,tea\n");
        await office.NightAsync(1, 10);
        var mine = Path.Combine(Directory.CreateDirectory(office.Files.PathOf("out")).FullName, name);
        File.WriteAllText(mine, "mine");

        var result = await new Tool(office.Files.PathOf("")).RunAsync([.. command.Split(' '), "--out", "out", "--store", "store"]);

        Assert.Equal((2, "mine"), (result.ExitCode, File.ReadAllText(mine)));
        Assert.Contains($"{name} is not from GotEval", result.Error);
        Assert.Single(Directory.GetFiles(office.Files.PathOf("out")));
        Assert.Single(await office.RunsAsync());
    }
}
