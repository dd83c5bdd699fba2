using System.Text.Json.Nodes;
using System.Xml.Linq;
using GotEval.Reports.Maps;
using GotEval.Silo.Api.Responses;

namespace GotEval.Reports.Tests;

public sealed class ReportCommandTests(Studio studio) : IDisposable
{
    private static readonly string[] ReportNames =
    [
        "comparison.csv",
        "lanes.csv",
        "locales.csv",
        "product-excess.csv",
        "products.csv",
        "report.html",
    ];
    private static readonly string[] ScoreNames = ["models.csv", "periods.csv", "run.json", "scores.csv"];

    private readonly ScratchFolder _files = new();

    private Tool Tool => new(_files.Root);

    public void Dispose() => _files.Dispose();

    [Fact]
    public async Task Score_writes_the_page_and_no_report_outlives_its_run()
    {
        var input = new Catalogue(2, 2, 5, Models: 2).WriteTo(_files.PathOf("input"));

        var scored = await Tool.SucceedAsync(["score", .. input, "--baseline", "m1"]);

        Assert.Contains(Path.Combine("results", "report.html"), scored.Output);
        Assert.Contains("<strong>m1</strong>", File.ReadAllText(_files.PathOf("results", "report.html")));

        await Tool.SucceedAsync("report", "latest");

        Assert.Equal(ReportNames.Concat(ScoreNames).Order(), Listing("results"));

        await Tool.SucceedAsync(["score", .. input, "--no-report", "--lambda", "5"]);

        Assert.Equal(ScoreNames, Listing("results"));
    }

    [Fact]
    public async Task A_users_own_locales_file_is_neither_removed_nor_overwritten()
    {
        var own = _files.Write("results/locales.csv", Studio.Towns);

        await SucceedAsync("export");
        var refused = await RunAsync("report");

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("locales.csv is not from GotEval", refused.Error);
        Assert.Equal(Studio.Towns, File.ReadAllText(own));
    }

    [Fact]
    public async Task An_unknown_baseline_does_not_cost_the_scores()
    {
        var refused = await RunAsync("export", "--baseline", "naive");

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("no model 'naive' to take as the baseline. Give one of: far-miss, last-week", refused.Error);
        Assert.Equal(ScoreNames, Listing("results"));
    }

    [Fact]
    public async Task A_report_is_not_put_beside_another_runs_scores()
    {
        var other = await studio.ScoreAsync("m,0,p,1,a,1\n", "p,1,a,1\n");

        var refused = await RunAsync("report", "--out", await studio.Bench.ExportAsync(other));

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains($"holds the scores of run {other.Info.Id}", refused.Error);
    }

    [Fact]
    public async Task A_report_can_examine_another_model_on_the_users_outlines()
    {
        _files.Write("area.geojson", """{"type":"Polygon","coordinates":[[[-110,30],[-90,30],[-90,45],[-110,30]]]}""");

        var reported = await SucceedAsync("report", "--model", "far-miss", "--outlines", "area.geojson");

        var page = File.ReadAllText(_files.PathOf("results", "report.html"));
        Assert.StartsWith("near-miss puts demand closest", reported.Output);
        Assert.Contains("For far-miss,", page);
        Assert.DoesNotContain("us-atlas", page);
    }

    [Theory]
    [InlineData("")]
    [InlineData("[1]")]
    [InlineData("""{"type":"Point","coordinates":[1,2]}""")]
    [InlineData("""{"type":"Polygon","coordinates":[[[1,2],[3,4]]]}""")]
    [InlineData("""{"type":"Topology","objects":{}}""")]
    public void Unusable_outlines_are_bad_input(string text) =>
        Assert.Contains(
            "Give --outlines",
            Assert.Throws<BadInputException>(() => Outlines.FromFile(_files.Write("bad.geojson", text))).Message
        );

    [Fact]
    public async Task A_plan_goes_to_a_file_or_to_standard_output()
    {
        var printed = await SucceedAsync(
            "plan",
            "--product",
            "heaters",
            "--period",
            "2025-01-04",
            "--model",
            "far-miss",
            "--svg",
            "plan.svg",
            "--geojson"
        );

        Assert.Equal("svg", XElement.Load(_files.PathOf("plan.svg")).Name.LocalName);
        Assert.Equal(
            1,
            JsonNode.Parse(printed.Output)!["features"]!.AsArray().Sum(feature => (double)feature!["properties"]!["share"]!),
            1e-9
        );
    }

    private IEnumerable<string?> Listing(string folder) => Directory.GetFiles(_files.PathOf(folder)).Select(Path.GetFileName).Order();

    private async Task<string[]> OnSampleAsync(string command) =>
        [command, (await studio.Sample).Info.Id.ToString(), "--store", studio.Bench.Store];

    private async Task<ToolResult> RunAsync(string command, params string[] options) =>
        await Tool.RunAsync([.. await OnSampleAsync(command), .. options]);

    private async Task<ToolResult> SucceedAsync(string command, params string[] options) =>
        await Tool.SucceedAsync([.. await OnSampleAsync(command), .. options]);
}
