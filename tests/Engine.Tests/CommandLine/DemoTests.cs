namespace GotEval.Engine.Tests;

public sealed class DemoTests
{
    [Fact]
    public async Task The_demo_shows_what_wape_misses_and_never_overwrites_a_users_file()
    {
        using var empty = new ScratchFolder();
        var tool = new Tool(empty.Root);

        await tool.SucceedAsync("demo");
        var edited = empty.Write("sample/actuals.csv", "my own work");
        var refused = await tool.RunAsync("demo");

        var models = CsvRow.ReadFile(empty.PathOf("results", "models.csv")).ToDictionary(row => row["model"]);
        Assert.InRange(models["far-miss"].Number("wape") / models["near-miss"].Number("wape"), 0.95, 1.05);
        Assert.True(models["far-miss"].Number("got_weighted") > 3 * models["near-miss"].Number("got_weighted"));
        Assert.Equal((2, "my own work"), (refused.ExitCode, File.ReadAllText(edited)));
    }
}
