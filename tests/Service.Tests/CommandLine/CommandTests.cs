using System.Globalization;

namespace GotEval.Service.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly ScratchFolder _files = new();

    private Tool Tool => new(_files.Root);

    private string[] Input =>
        [
            "--forecasts",
            _files.Write("f.csv", Towns.Forecasts(2)),
            "--actuals",
            _files.Write("a.csv", Towns.Actuals([10, 30])),
            "--locales",
            _files.Write("l.csv", Towns.Locales),
        ];

    [Fact]
    public async Task A_crossed_threshold_exits_with_3_after_the_files_are_written()
    {
        var scored = await Tool.RunAsync(["score", .. Input, "--fail-above", "19.5"]);

        Assert.Equal(3, scored.ExitCode);
        Assert.Matches(@"above --fail-above 19\.5 .*2025-01-11 \(20\.00\)", scored.Error);
        Assert.Contains("\"threshold_crossed\": true", await File.ReadAllTextAsync(_files.PathOf("results", "run.json")));
        Assert.Equal(3, (await Tool.RunAsync("wait", "latest")).ExitCode);
        Assert.Equal(0, (await Tool.RunAsync("wait", "latest", "--fail-above", "21")).ExitCode);
        Assert.Equal(3, (await Tool.RunAsync("reevaluate", "latest", "--lambda", "10")).ExitCode);
        Assert.Equal(0, (await Tool.RunAsync("reevaluate", "latest", "--fail-above", "21")).ExitCode);
        Assert.Equal(2, (await Tool.RunAsync(["score", .. Input, "--fail-above", "-1"])).ExitCode);
    }

    [Fact]
    public async Task Diff_lists_what_moved_and_prune_removes_the_older_run()
    {
        await using var office = new Office();
        var before = await office.ScoreAsync(10, 30, 50, 70);
        await office.ScoreAsync(11, 20, 50);
        var tool = new Tool(office.Files.Root);
        string[] store = ["--store", office.Store];

        var diff = await tool.SucceedAsync(["diff", before.Id.ToString(), "latest", .. store]);
        var byPeriod = await tool.SucceedAsync(["diff", before.Id.ToString(), "latest", "--by", "period", .. store]);
        var same = await tool.SucceedAsync(["diff", "latest", "latest", .. store]);

        var rows = CsvRow.Parse(diff.Output);
        Assert.Equal([("p1", "changed"), ("p0", "changed"), ("p3", "removed")], rows.Select(row => (row["product"], row["change"])));
        Assert.Equal(-10, rows[0].Number("got_change"), 1e-6);
        Assert.Contains("2 changed, 1 removed", diff.Error);
        Assert.Equal(27 - 40, Assert.Single(CsvRow.Parse(byPeriod.Output)).Number("got_weighted_change"), 1e-6);
        Assert.Empty(CsvRow.Parse(same.Output));

        Assert.Equal(2, (await tool.RunAsync(["prune", .. store])).ExitCode);
        Assert.Equal(2, (await tool.RunAsync(["prune", "--older-than", "3m", .. store])).ExitCode);
        Assert.Contains("Would remove 2 runs", (await tool.SucceedAsync(["prune", "--older-than", "30d", "--dry-run", .. store])).Output);
        Assert.Contains("Removed 0 runs", (await tool.SucceedAsync(["prune", "--older-than", "2025-01-11", .. store])).Output);
        Assert.Contains($"Removed run {before.Id}", (await tool.SucceedAsync(["prune", "--keep-last", "1", .. store])).Output);
        Assert.Single(await office.RunsAsync());
    }

    [Fact]
    public async Task A_schedule_is_added_tried_listed_and_removed_with_no_server()
    {
        var newYear = new DateOnly(DateTime.UtcNow.Year + 1, 1, 1).ToString("O", CultureInfo.InvariantCulture);
        await Tool.SucceedAsync("inbox", "put", Input[1], Input[5]);

        var added = await Tool.SucceedAsync(
            "schedule",
            "add",
            "yearly",
            "--cron",
            "0 0 1 1 *",
            "--forecasts",
            "f.csv",
            "--actuals",
            "days/{date}.csv",
            "--locales",
            "l.csv",
            "--fail-above",
            "15"
        );
        Assert.Contains($"days/{newYear}.csv (not there yet)", added.Output);
        Assert.Contains("No server is running", added.Error);

        Assert.Equal(2, (await Tool.RunAsync("schedule", "run", "yearly", "--date", "2025-01-11")).ExitCode);
        Assert.Matches(
            $@"(?s)yearly .* {newYear} 00:00 \+00:00 .* failed.*no file at 'days/2025-01-11.csv'",
            (await Tool.SucceedAsync("schedule", "list")).Output
        );
        await Tool.SucceedAsync("inbox", "put", Input[3], "--to", "days/2025-01-11.csv");
        Assert.Equal(3, (await Tool.RunAsync("schedule", "run", "yearly", "--date", "2025-01-11")).ExitCode);
        Assert.Contains("completed, above 15", (await Tool.SucceedAsync("schedule", "list")).Output);

        await Tool.SucceedAsync("schedule", "remove", "yearly");
        Assert.Equal(2, (await Tool.RunAsync("schedule", "remove", "yearly")).ExitCode);
        await Tool.SucceedAsync("inbox", "remove", "f.csv", "l.csv");
        Assert.Matches(@"^Path .*\ndays/2025-01-11.csv .*\n\z", (await Tool.SucceedAsync("inbox", "list")).Output.ReplaceLineEndings("\n"));
    }

    public void Dispose() => _files.Dispose();
}
