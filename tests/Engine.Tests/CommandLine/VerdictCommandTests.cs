namespace GotEval.Engine.Tests;

public sealed class VerdictCommandTests : IDisposable
{
    private readonly ScratchFolder _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public async Task The_terminal_ranks_the_models_and_a_dead_one_crosses_the_threshold()
    {
        var tool = new Tool(_files.Root);
        string[] score =
        [
            "score",
            .. new Catalogue(Products: 30, Periods: 2, Locales: 5, Models: 2).WriteTo(_files.Root),
            "--fail-above",
            "5000",
        ];
        await File.AppendAllLinesAsync(
            score[2],
            Enumerable.Range(0, 5).Select(locale => $"dead,p0000,{Catalogue.PeriodAt(1)},{Catalogue.LocaleAt(locale)},NaN")
        );
        _files.Write(
            "shelves.csv",
            "product,shelf\n" + string.Concat(Enumerable.Range(0, 30).Select(product => $"{Catalogue.ProductAt(product)},s{product % 2}\n"))
        );

        var all = await tool.RunAsync([
            .. score,
            "--product-table",
            "shelves.csv",
            "--group-by",
            "shelf",
            "--absent",
            "actuals=unknown",
            "--lambda",
            "auto",
        ]);
        var groups = CsvRow.ReadFile(_files.PathOf("results", "groups.csv"));
        var live = await tool.RunAsync([.. score, "--fail-model", "m0"]);

        Assert.Equal((3, 0), (all.ExitCode, live.ExitCode));
        Assert.Matches(
            @"Energy.*Coverage.*\n1 +m0 .*100\.0%.*\n2 +m1 .*\n- +dead .* 0\.0% +0 of 1\s+m0 puts demand closest .* its lead is clear\.",
            all.Output
        );
        Assert.Contains($"--fail-coverage 0.5 for dead in {Catalogue.PeriodAt(1)} (0.0%)", all.Error, StringComparison.Ordinal);
        Assert.Equal(["dead s0", "m0 s0", "m0 s1", "m1 s0", "m1 s1"], groups.Select(row => $"{row["model"]} {row["group"]}"));
        Assert.False(File.Exists(_files.PathOf("results", "groups.csv")));
    }

    [Theory]
    [InlineData("--absent actual=none", "--absent cannot be 'actual=none'")]
    [InlineData("--fail-coverage 90", "a share from 0 to 1")]
    [InlineData("--group-by shelf --out .", "groups.csv is not from GotEval")]
    public async Task A_bad_option_is_refused_before_any_work(string options, string expected)
    {
        _files.Write("groups.csv", "product,shelf\n");

        var result = await new Tool(_files.Root).RunAsync(["score", .. new Catalogue(1, 1, 2).WriteTo(_files.Root), .. options.Split(' ')]);

        Assert.Equal((2, false), (result.ExitCode, Directory.Exists(_files.PathOf(".goteval"))));
        Assert.Contains(expected, result.Error, StringComparison.Ordinal);
    }
}
