using System.Text.Json;
using System.Text.RegularExpressions;
using GotEval.Input;
using GotEval.Reports.Findings;
using GotEval.Reports.Page;

namespace GotEval.Engine.Tests;

/// <summary>Stores as releases wrote them, with the files that those releases exported. They are never regenerated.</summary>
public sealed class StoredReleaseTests : IAsyncDisposable
{
    private readonly Workbench _bench = new();

    public ValueTask DisposeAsync() => _bench.DisposeAsync();

    [Theory]
    [InlineData("format-1", "first")]
    [InlineData("format-1", "second")]
    public async Task A_stored_run_opens_whole(string release, string run)
    {
        var expected = Path.Combine(Restore(release), "expected", run);
        var id = JsonElement.Parse(await File.ReadAllTextAsync(Path.Combine(expected, "run.json"))).GetProperty("id").GetString()!;

        var results = await _bench.Client.OpenAsync(RunId.Parse(id));
        var exported = await _bench.ExportAsync(results);
        var plan = await results.ReadPlanAsync(new CellKey(new Series("a", "1"), "tea", new Period("2025-01-06")));

        foreach (var name in new[] { "scores.csv", "periods.csv", "models.csv" })
        {
            // Later releases may add columns.
            var columns = File.ReadLines(Path.Combine(expected, name)).First().Split(',');
            Assert.Equal(Fields(expected), Fields(exported));

            IEnumerable<string> Fields(string folder) =>
                CsvRow.ReadFile(Path.Combine(folder, name)).SelectMany(row => columns.Select(column => row[column]));
        }

        Assert.Equal(
            [("north", "north", 1), ("north", "south", 2), ("south", "south", 1)],
            plan.Lanes.Select(lane => (lane.From, lane.To, Math.Round(lane.Units, 9)))
        );
        Assert.Equal(
            new ScoreSettings
            {
                NoiseDraws = 3,
                ShortfallCost = 9,
                SurplusCost = 2,
            },
            results.Info.Settings
        );
        Assert.Empty(results.Repaired);
        Assert.All(CsvRow.ReadFile(Path.Combine(exported, "scores.csv")), row => Assert.Equal("", row["energy"] + row["missing_actuals"]));
        Assert.All(await results.CompareAsync(), row => Assert.Null(row.EnergyVerdict));
        Assert.Contains(
            "goteval reevaluate",
            await PageContent.RenderAsync(await RunReport.ReadAsync(results, new(), default), default),
            StringComparison.Ordinal
        );
        await Assert.ThrowsAsync<BadInputException>(() => results.CompareAsync(rankBy: RankMeasure.Energy));
    }

    [Theory]
    [InlineData("format-1")]
    public async Task Stored_input_can_be_solved_again_and_a_schedule_is_kept(string release)
    {
        Restore(release);
        var stored = await _bench.Client.OpenAsync((await _bench.Client.ResolveAsync("latest")).Id);

        var again = await _bench.ReevaluateAsync(stored, new Reevaluation { Settings = new() { Solver = "exact" } });

        Assert.Equal(4, again.Info.Solved);
        Assert.Equal(await SummaryOf(stored), await SummaryOf(again));
        Assert.Matches(
            @"nightly\s+0 2 \* \* \*\s+Europe/Berlin",
            (await new Tool(_bench.Store).SucceedAsync("schedule", "list", "--store", ".")).Output
        );

        static async Task<List<(CellKey, CellStatus, double?, double)>> SummaryOf(RunResults results) =>
            [.. (await results.ReadSortedScoresAsync()).Select(cell => (cell.Key, cell.Status, cell.Wape, Math.Round(cell.Emd ?? -1, 9)))];
    }

    [Fact]
    public async Task A_run_of_the_first_release_is_corrected_with_its_solutions_reused_and_then_pruned()
    {
        Restore("format-1");
        var stored = await _bench.Client.OpenAsync((await _bench.Client.ResolveAsync("latest")).Id);
        var kept = (await stored.ReadSortedScoresAsync()).First(cell => cell.Status == CellStatus.Scored);
        var plan = await stored.ReadPlanAsync(kept.Key);

        var upgraded = await _bench.ReevaluateAsync(stored, new Reevaluation());
        var corrected = await _bench.ReevaluateAsync(
            stored,
            new Reevaluation { Forecasts = _bench.Source("model,horizon,product,period,locale,forecast\nlate,1,tea,2025-01-06,north,1\n") }
        );
        var afresh = await _bench.ReevaluateAsync(
            stored,
            new Reevaluation { Periods = [.. stored.Periods.Select(row => $"{row.Period}").Distinct()] }
        );
        var pruned = await _bench.Client.PruneAsync(new PruneOptions { KeepLast = 3 });

        Assert.Equal([(0, 4), (1, 4), (4, 0)], new[] { upgraded, corrected, afresh }.Select(run => (run.Info.Solved, run.Info.Reused)));
        Assert.Equal(2, pruned.Removed.Count);
        Assert.Equal(
            (await afresh.ReadSortedScoresAsync()).Select(cell => cell.Energy),
            (await upgraded.ReadSortedScoresAsync()).Select(cell => cell.Energy)
        );
        var now = await corrected.ReadPlanAsync(kept.Key);
        Assert.Equal(plan.Lanes, now.Lanes);
        Assert.Equal(
            (kept.Got, kept.GotFloor, kept.TotalCost, true),
            (now.Score.Got, now.Score.GotFloor, now.Score.TotalCost, now.Score.Energy > 0)
        );
    }

    /// <summary>Three nights, the second made up for last, with a correction, a row sent to the wrong night, and a what-if.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_stored_schedule_gets_its_scorecard_from_the_runs_that_it_has(bool prunedFirst)
    {
        Restore("format-1-nights");
        var client = _bench.Client;
        if (prunedFirst)
        {
            var kept = Assert.Single((await client.PruneAsync(new() { KeepLast = 0 })).Kept);
            Assert.Equal((4, 50), (kept.ScheduledFor?.Day, kept.Settings.Lambda));
        }

        Assert.Equal([50, 15, 20, 25, 30, 35], await ScoresAsync());
        var row = Assert.Single(await (await client.Scorecards.OpenAsync("nightly")).ReadCorrectionsAsync());
        Assert.Equal(("jam", 10, 90, "late.csv", null), (row.Product, row.Was, row.Value, row.Files, row.Ended));

        await client.WaitAsync((await client.Schedules.RunNowAsync("nightly", new DateOnly(2025, 1, 2))).Id);
        var late = new Correction { Actuals = [InputSource.FromRows([new ActualRow("tea", "2025-01-03", "b", 65)])] };
        await client.WaitAsync((await client.Scorecards.CorrectAsync("nightly", late)).Id);
        Assert.Equal([50, 15, 20, 25, 30, 50], await ScoresAsync());
        Assert.Empty((await client.Scorecards.OpenAsync("nightly")).Warnings());

        async Task<IEnumerable<double>> ScoresAsync() =>
            await (await client.Scorecards.OpenAsync("nightly"))
                .ReadScoresAsync()
                .Select(one => Math.Round(one.Score.Got!.Value, 6))
                .ToListAsync();
    }

    /// <summary>A schedule with groups, an alert and a correction, over plans of both paths; and a run with early and late costs.</summary>
    [Theory]
    [InlineData("scorecard", "scorecard nightly")]
    [InlineData("night", "export nightly@2025-01-02")]
    [InlineData("timed", "report latest")]
    public async Task A_store_of_the_second_format_gives_the_files_that_it_gave(string name, string command)
    {
        var expected = Path.Combine(Restore("format-2"), "expected", name);

        await new Tool(_bench.Files.Root).SucceedAsync([.. command.Split(' '), "--store", "store", "--out", "out"]);

        // That release blamed each locale that a chain of moves passed through. The whole cost is the same.
        var byPlace = Directory.GetFiles(expected).ToLookup(file => Path.GetFileName(file) is "lanes.csv" or "locales.csv");
        Assert.All(byPlace[true], file =>
        {
            var column = Path.GetFileName(file) == "lanes.csv" ? "cost" : "actual";
            Assert.Equal(1, Total(_bench.Files.PathOf("out", Path.GetFileName(file))) / Total(file), 1e-9);

            double Total(string path) => CsvRow.ReadFile(path).Sum(row => row.Number(column));
        });
        Assert.All(byPlace[false], AssertSameFields);
        var card = await _bench.Client.Scorecards.OpenAsync("nightly");
        Assert.Contains(card.Alerts, alert => alert is { Kind: AlertKind.AboveThreshold, Model: "far" });
    }

    /// <summary>A run with a silo's sums of chains, unsold products, and positions beside its costs.</summary>
    [Fact]
    public async Task A_store_of_the_third_format_of_results_gives_the_report_that_it_gave()
    {
        var expected = Path.Combine(Restore("format-3-results"), "expected");

        await new Tool(_bench.Files.Root).SucceedAsync("report", "latest", "--store", "store", "--out", "out");

        Assert.All(Directory.GetFiles(expected), AssertSameFields);
        Assert.Contains("#backdrop", await File.ReadAllTextAsync(_bench.Files.PathOf("out", "report.html")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_cells_of_the_second_format_are_reused_and_keep_their_scores()
    {
        Restore("format-2");
        var before = await _bench.Client.OpenAsync((await _bench.Client.ListRunsAsync().FirstAsync()).Id);

        var after = await _bench.ReevaluateAsync(before, new());

        Assert.Equal((0, before.Info.Cells), (after.Info.Solved, after.Info.Reused));
        Assert.Equal(await ReadAsync(before), await ReadAsync(after));

        async Task<string> ReadAsync(RunResults results) =>
            await File.ReadAllTextAsync(Path.Combine(await _bench.ExportAsync(results), "scores.csv"));
    }

    /// <summary>Later releases may add columns.</summary>
    private void AssertSameFields(string expected)
    {
        var columns = File.ReadLines(expected).First().Split(',');
        Assert.Equal(Fields(expected), Fields(_bench.Files.PathOf("out", Path.GetFileName(expected))));

        IEnumerable<string> Fields(string path) => CsvRow.ReadFile(path).SelectMany(row => columns.Select(column => row[column]));
    }

    /// <summary>A look-back that lost horizons and a removed file's rows, with a correction; a pool; and two models that came singly.</summary>
    [Theory]
    [InlineData("nightly")]
    [InlineData("jobs")]
    [InlineData("weekly")]
    public async Task A_scorecard_that_lost_scores_opens_as_it_was(string name)
    {
        var expected = Path.Combine(Restore("format-2-losses"), "expected", name);

        await new Tool(_bench.Files.Root).SucceedAsync("scorecard", name, "--store", "store", "--out", "out");

        Assert.All(Directory.GetFiles(expected), AssertSameFields);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Lost_scores_are_recovered_from_the_runs_before_or_after_the_schedule_goes_on(bool nightsFirst)
    {
        Restore("format-2-losses");
        var client = _bench.Client;
        await (nightsFirst ? NightsAsync() : Task.CompletedTask);
        Assert.Equal(2, (await ScoresOfAsync("jobs")).Count);

        foreach (var name in new[] { "nightly", "jobs" })
        {
            Assert.Equal(RunState.Completed, (await client.WaitAsync((await client.Scorecards.RecoverAsync(name))!.Id)).State);
            Assert.Null(await client.Scorecards.RecoverAsync(name));
        }

        await (nightsFirst ? Task.CompletedTask : NightsAsync());
        var corrected = InputSource.FromRows([new ActualRow("tea", "2025-01-08", "a", 777)], "~ the correction");
        Assert.Equal(
            await AfreshAsync(
                Inbox("forecasts/2025-01-0", "forecasts/2025-01-1[0-3]"),
                [.. Inbox("actuals/2025-01-0", "actuals/2025-01-1[0-3]"), corrected],
                new()
            ),
            await ScoresOfAsync("nightly")
        );
        Assert.Equal(
            await AfreshAsync(Inbox("first.csv", "second.csv"), Inbox("actuals/2025-01-06.csv"), new()),
            await ScoresOfAsync("jobs")
        );

        async Task NightsAsync()
        {
            foreach (var day in new[] { 13, 14 })
            {
                var night = await client.WaitAsync((await client.Schedules.RunNowAsync("nightly", new DateOnly(2025, 1, day))).Id);
                Assert.DoesNotContain(AlertKind.RowsLeftOut, night.Alerts);
                Assert.Equal(
                    day == 13 && nightsFirst,
                    night.Input.Notes.Any(note => note.Contains("goteval recover nightly", StringComparison.Ordinal))
                );
            }
        }
    }

    [Fact]
    public async Task A_stored_pool_goes_on_filling_and_keeps_the_week_that_its_look_back_begins_in()
    {
        Restore("format-2-losses");

        foreach (var day in new[] { 15, 16 })
        {
            var night = await _bench.Client.WaitAsync((await _bench.Client.Schedules.RunNowAsync("weekly", new DateOnly(2025, 1, day))).Id);
            Assert.Equal((RunState.Completed, 0), (night.State, night.Alerts.Count));
        }

        var pooled = new InputOptions { Pool = PoolSpan.Week, Where = ["horizon=0"] };
        Assert.Equal(await AfreshAsync(Inbox("forecasts"), Inbox("actuals"), pooled), await ScoresOfAsync("weekly"));
    }

    /// <summary>A look-back with a correction, and a failed night whose file has come since.</summary>
    [Fact]
    public async Task A_scorecard_with_layers_opens_as_it_was_and_goes_on()
    {
        var expected = Path.Combine(Restore("format-3-layers"), "expected");
        var client = _bench.Client;

        await new Tool(_bench.Files.Root).SucceedAsync("scorecard", "nightly", "--store", "store", "--out", "out");
        Assert.All(Directory.GetFiles(expected), AssertSameFields);
        Assert.Equal(AlertKind.Failed, Assert.Single((await client.Scorecards.OpenAsync("nightly")).Info.Alerts).Kind);

        var correction = RunId.Parse(Assert.Single(CsvRow.ReadFile(Path.Combine(expected, "corrections.csv")))["run"]);
        await client.WaitAsync((await client.Scorecards.UndoAsync("nightly", correction)).Id);
        await client.WaitAsync((await client.Schedules.RunNowAsync("nightly", new DateOnly(2025, 1, 10))).Id);

        Assert.Equal(await AfreshAsync(Inbox("forecasts"), Inbox("actuals"), new()), await ScoresOfAsync("nightly"));
        Assert.Empty((await client.Scorecards.OpenAsync("nightly")).Info.Alerts);
    }

    /// <summary>The files whose paths in the inbox start as one of some regular expressions does.</summary>
    private List<InputSource> Inbox(params string[] patterns) =>
        [
            .. Directory
                .GetFiles(Path.Combine(_bench.Store, "inbox"), "*", SearchOption.AllDirectories)
                .Where(file => patterns.Any(pattern => Regex.IsMatch(file.Replace('\\', '/'), $"inbox/{pattern}")))
                .Select(InputSource.FromFile),
        ];

    private async Task<List<CellScore>> ScoresOfAsync(string scorecard) =>
        [
            .. (await (await (await _bench.Client.Scorecards.OpenAsync(scorecard)).ReadResultsAsync()).ReadSortedScoresAsync()).Select(
                AsReleased
            ),
        ];

    /// <summary>The stored cells are from before the count of separate sales, which no column shows.</summary>
    private static CellScore AsReleased(CellScore cell) =>
        cell with
        {
            Figures = cell.Figures.With(Scoring.Measures.ThinDemand.Shown, null),
        };

    /// <summary>The cells with actuals of one run in which later files win.</summary>
    private async Task<List<CellScore>> AfreshAsync(List<InputSource> forecasts, List<InputSource> actuals, InputOptions options)
    {
        var input = new InputSet
        {
            Forecasts = forecasts,
            Actuals = actuals,
            Locales = Inbox("locales.csv"),
            Options = options with { Duplicates = DuplicateRule.Last },
        };
        var run = await _bench.Client.WaitAsync((await _bench.Client.SubmitAsync(new(input))).Id);
        return
        [
            .. (await (await _bench.Client.OpenAsync(run.Id)).ReadSortedScoresAsync())
                .Where(cell => cell.Status != CellStatus.NoActuals)
                .Select(AsReleased),
        ];
    }

    private string Restore(string release)
    {
        var fixture = Repository.PathOf("tests", "Engine.Tests", "Fixtures", release);
        foreach (var file in Directory.GetFiles(Path.Combine(fixture, "store"), "*", SearchOption.AllDirectories))
        {
            var copy = _bench.Files.PathOf(Path.GetRelativePath(fixture, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        return fixture;
    }
}
