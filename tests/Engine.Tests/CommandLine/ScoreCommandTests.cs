using System.Text.Json;

namespace GotEval.Engine.Tests;

public sealed class ScoreCommandTests : IDisposable
{
    private readonly ScratchFolder _files = new();
    private readonly Tool _tool;
    private readonly string[] _score;

    public ScoreCommandTests()
    {
        _tool = new Tool(_files.Root);
        _score = ["score", .. new Catalogue(Products: 3, Periods: 2, Locales: 12, Models: 2).WriteTo(_files.PathOf("in"))];
    }

    public void Dispose() => _files.Dispose();

    [Fact]
    public async Task A_run_is_written_listed_and_exported_with_the_promised_columns()
    {
        var scored = await _tool.SucceedAsync(_score);
        var listed = await _tool.SucceedAsync("runs");
        await _tool.SucceedAsync("export", "latest", "--out", "again");

        const string Figures = "cells,scored,actual_total,got_weighted,got_mean,got_median,got_p90,emd_weighted,wape,bias,";
        AssertHeader(
            "scores.csv",
            "model,horizon,product,period,status,got,emd,forecast_total,actual_total,wape,bias,"
                + "gap,marginal_error,missing_locales,unknown_locales,clipped,"
        );
        AssertHeader("periods.csv", "model,horizon,period," + Figures);
        AssertHeader("models.csv", "model,horizon," + Figures);
        ResultFiles.AssertSame(_files.PathOf("results"), _files.PathOf("again"));
        var run = JsonElement.Parse(File.ReadAllText(_files.PathOf("results", "run.json")));
        Assert.Equal(
            (12, 12, 0),
            (run.GetProperty("cells").GetInt32(), run.GetProperty("solved").GetInt32(), run.GetProperty("reused").GetInt32())
        );
        Assert.Equal(12, run.GetProperty("statuses").GetProperty("scored").GetInt32());
        Assert.Contains(
            Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(_score[2]))),
            run.GetRawText(),
            StringComparison.Ordinal
        );
        Assert.Matches($@"{run.GetProperty("id").GetString()}\s+completed", listed.Output);
        Assert.Matches(@"(?s)GOT \(km\).*m0.*m1.*2025-01-06.*2025-01-13", scored.Output);
        Assert.DoesNotMatch("Orleans|warning|\u001b", scored.Output + scored.Error);

        void AssertHeader(string file, string start) =>
            Assert.StartsWith(start, File.ReadLines(_files.PathOf("results", file)).First(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Two_commands_share_a_machine_and_a_store()
    {
        await Task.WhenAll(_tool.SucceedAsync([.. _score, "--out", "one"]), _tool.SucceedAsync([.. _score, "--out", "two"]));

        ResultFiles.AssertSame(_files.PathOf("one"), _files.PathOf("two"));
        Assert.Equal(2, Directory.GetFiles(_files.PathOf(".goteval", "runs")).Length);
    }

    [Fact]
    public async Task Bad_input_gets_one_message_and_leaves_earlier_results_alone()
    {
        await _tool.SucceedAsync(_score);
        var before = Snapshot();
        var lines = File.ReadAllLines(_score[4]);
        lines[9] = lines[9][..lines[9].LastIndexOf(',')] + ",plenty";
        File.WriteAllLines(_score[4], lines);

        var refused = await _tool.RunAsync(_score);

        Assert.Equal((2, ""), (refused.ExitCode, refused.Output));
        Assert.Matches(@"^error: .*actuals\.csv.*line 10.*'?actual'?.*plenty.*\n\z", refused.Error);
        Assert.Equal(before, Snapshot());

        List<string> Snapshot() =>
            [
                .. Directory
                    .GetFiles(_files.PathOf("results"))
                    .Concat(Directory.GetFiles(_files.PathOf(".goteval", "runs")))
                    .Order()
                    .Select(File.ReadAllText),
            ];
    }

    [Fact]
    public async Task Whatever_is_counted_is_summed_up_in_one_warning()
    {
        var lines = File.ReadAllLines(_score[2]).SkipLast(2).ToArray();
        lines[1] = lines[1][..lines[1].LastIndexOf(',')] + ",-4";
        File.WriteAllLines(_score[2], lines);

        var scored = await _tool.SucceedAsync(_score);

        var warning = Assert.Single(scored.Error.Split('\n'), line => line.StartsWith("warning", StringComparison.Ordinal));
        Assert.Matches("2 absent forecast rows.*1 negative value", warning);
    }

    [Fact]
    public async Task Unproved_cells_stay_out_of_the_aggregates_and_fail_the_command()
    {
        var result = await _tool.RunAsync([.. _score, "--lambda", "0.1", "--max-iterations", "1"]);

        var unproved = CsvRow.ReadFile(_files.PathOf("results", "scores.csv")).FindAll(row => row["status"] == "not_converged");
        Assert.Equal(1, result.ExitCode);
        Assert.NotEmpty(unproved);
        Assert.All(unproved, row => Assert.True(row.Number("got") > 0 && row["gap"] != ""));
        Assert.Equal(12 - unproved.Count, CsvRow.ReadFile(_files.PathOf("results", "models.csv")).Sum(row => row.Number("scored")));
    }

    [Theory]
    [InlineData("--lambda 0", "--lambda cannot be 0")]
    [InlineData("--lambda 0,5", "--lambda needs a number")]
    [InlineData("--solver magic", "mirror-descent")]
    [InlineData("--out in/actuals.csv", "is a file")]
    [InlineData("--detach", "--cluster")]
    [InlineData("--lamda 3", "'--lamda'")]
    public async Task Bad_usage_is_refused_before_anything_is_stored(string options, string remedy)
    {
        var refused = await _tool.RunAsync([.. _score, .. options.Split(' ')]);

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains(remedy, Assert.Single(refused.Error.TrimEnd().Split('\n')), StringComparison.Ordinal);
        Assert.False(Directory.Exists(_files.PathOf(".goteval")));
    }

    [Fact]
    public async Task An_unknown_baseline_is_refused_before_a_run_is_made()
    {
        var refused = await _tool.RunAsync([.. _score, "--baseline", "naive"]);

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("Give one of: m0, m1.", refused.Error, StringComparison.Ordinal);
        Assert.Contains("no runs", (await _tool.SucceedAsync("runs")).Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_plan_that_is_not_singled_out_lists_the_choices()
    {
        await _tool.SucceedAsync(_score);

        var ambiguous = await _tool.RunAsync("plan", "latest", "--product", "p0001", "--period", "2025-01-06");
        var unknown = await _tool.RunAsync("plan", "20200101-000000-00000000", "--product", "p0001", "--period", "2025-01-06");

        Assert.Equal((2, 2), (ambiguous.ExitCode, unknown.ExitCode));
        Assert.Contains("--model (m0, m1)", ambiguous.Error, StringComparison.Ordinal);
        Assert.Contains("goteval runs", unknown.Error, StringComparison.Ordinal);
    }
}
