using static GotEval.Reports.Tests.Studio;

namespace GotEval.Reports.Tests;

public sealed class ComparisonTests(Studio studio)
{
    [Fact]
    public async Task Skipping_the_hard_period_gains_a_model_nothing()
    {
        // Over its own cells shirker scores 100 and steady 225, but where both forecast, steady is perfect.
        var results = await studio.ScoreAsync("steady,0,p,1,a,1\nsteady,0,p,2,c,1\nshirker,0,p,1,b,1\n", "p,1,a,1\np,2,a,3\n");

        var rows = Rows((await ReportAsync(results, "shirker")).ComparisonTable());

        Assert.Equal(
            ["steady 1 1 0.5 1 0 100 1 -100 too_little_data ", "shirker 2 0.5 0.5 1 100 100 0 0 baseline "],
            Show(
                rows,
                "model",
                "rank",
                "coverage",
                "baseline_coverage",
                "shared_cells",
                "got",
                "baseline_got",
                "skill",
                "difference",
                "verdict",
                "difference_low"
            )
        );
    }

    [Fact]
    public async Task Horizons_are_compared_together_and_apart()
    {
        var results = await studio.ScoreAsync("m,2,p,1,a,1\nm,10,p,1,c,1\nn,2,p,1,b,1\nn,10,p,1,b,1\nlate,11,p,1,a,1\n", "p,1,a,1\n");

        var rows = Rows((await ReportAsync(results)).ComparisonTable());

        Assert.Equal(
            ["all n 1 0", "all m 2 50", "all late  ", "2 m 1 -100", "2 n 2 0", "10 n 1 0", "10 m 2 200", "11 late 1 "],
            Show(rows, "horizon", "model", "rank", "difference")
        );
        Assert.Equal("no_shared_cells", rows[2]["verdict"]);
    }

    [Fact]
    public async Task Wape_ranks_by_units_where_got_ranks_by_distance()
    {
        var results = await studio.ScoreAsync("near,0,p,1,a,6\nnear,0,p,1,b,4\nfar,0,p,1,a,8\nfar,0,p,1,c,2\n", "p,1,a,10\n");

        var rows = Rows((await ReportAsync(results)).ComparisonTable());

        Assert.Equal(["near 1 2 0.8", "far 2 1 0.4"], Show(rows, "model", "rank", "wape_rank", "wape"));
    }

    [Fact]
    public async Task With_full_coverage_the_scores_are_those_of_the_models_table()
    {
        var results = await studio.Sample;

        var rows = Rows((await ReportAsync(results, "far-miss")).ComparisonTable());

        Assert.Equal(
            results.Models.OrderBy(model => model.GotWeighted).Select(model => model.Series.Model),
            rows.Select(row => row["model"])
        );
        Assert.All(rows, row =>
            Assert.Equal(results.Models.Single(model => model.Series.Model == row["model"]).GotWeighted!.Value, row.Number("got"), 1e-9)
        );
        Assert.Equal(["better periods", "worse periods"], Show([rows[0], rows[^1]], "verdict", "resampled"));
        Assert.InRange(rows[0].Number("difference"), rows[0].Number("difference_low") + 1, rows[0].Number("difference_high") - 1);
    }

    [Fact]
    public async Task One_period_of_many_products_resamples_products()
    {
        var results = await studio.Bench.ScoreAsync(studio.Bench.Input(new Catalogue(Products: 250, Periods: 1, Locales: 6, Models: 2)));

        var rows = Rows((await ReportAsync(results)).ComparisonTable());

        Assert.Equal(["m0 baseline  ", "m1 worse products 200"], Show(rows, "model", "verdict", "resampled", "blocks"));
    }

    private static IEnumerable<string> Show(IEnumerable<CsvRow> rows, params string[] columns) =>
        rows.Select(row => string.Join(' ', columns.Select(column => row[column])));
}
