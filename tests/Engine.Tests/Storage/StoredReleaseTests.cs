using System.Text.Json;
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
