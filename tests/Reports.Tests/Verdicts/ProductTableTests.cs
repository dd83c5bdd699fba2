using GotEval.Engine.Tests;
using GotEval.Reports.Page;
using static GotEval.Reports.Tests.Studio;

namespace GotEval.Reports.Tests;

public sealed class ProductTableTests(Studio studio)
{
    private const string Grams = "rice,1,a,9000\nrice,1,b,3000\ntea,1,a,20\ntea,1,c,20\njam,1,b,30\n";
    private const string Sold = "rice,1,a,4000\nrice,1,b,7000\ntea,1,a,35\ntea,1,c,15\njam,1,b,20\njam,1,a,5\n";

    [Fact]
    public async Task Weighing_a_gram_as_a_thousandth_equals_counting_in_kilograms()
    {
        var (bench, settings) = (studio.Bench, new ScoreSettings { SurplusCost = 3 });
        var grams = await bench.ScoreAsync(bench.Input(Grams, Sold, Towns), settings);
        var kilograms = await bench.ScoreAsync(
            bench.Input(Grams.Replace("000", "", StringComparison.Ordinal), Sold.Replace("000", "", StringComparison.Ordinal), Towns),
            settings
        );

        var weighed = await bench.ReevaluateAsync(
            grams,
            new() { ProductTable = bench.Source("Product;Weight\nrice;0,001\ntea;1\njam;1\nunsold;2,5\n") }
        );

        Assert.Matches("'rice' holds 99.3% .*--product-table", Assert.Single(await grams.ReadWarningsAsync()));
        Assert.Empty(await weighed.ReadWarningsAsync());
        Assert.Equal(0, weighed.Info.Solved);
        Assert.All(weighed.Measures.Rollups.Where(rollup => rollup.IsColumn), rollup =>
            Assert.Equal(rollup.Of(kilograms.Models[0])!.Value, rollup.Of(weighed.Models[0])!.Value, 1e-9)
        );
        var report = await ReportAsync(weighed);
        Assert.Equal(weighed.Models[0].GotWeighted!.Value, Rows(report.LocaleTable()).Sum(row => row.Number("got_added")), 1e-9);
        Assert.Equal(weighed.Models[0].GotWeighted!.Value, Rows(report.ComparisonTable())[0].Number("got"), 1e-9);
    }

    [Fact]
    public async Task A_weight_that_decides_every_aggregate_is_named()
    {
        var plain = await studio.Bench.ScoreAsync(studio.Bench.Input(Grams, Sold, Towns));

        var slipped = await studio.Bench.ReevaluateAsync(
            plain,
            new() { ProductTable = studio.Bench.Source("product,weight\nrice,0.01\ntea,2\njam,2500\n") }
        );

        Assert.Matches("'jam' holds 99.7% .*Check its weight in --product-table", Assert.Single(await slipped.ReadWarningsAsync()));
    }

    [Fact]
    public async Task The_page_says_in_which_groups_each_model_wins_and_keeps_their_names_as_text()
    {
        var forecasts = Model("x", '5', 90) + Model("y", '0', 40);
        var table = "product,aisle\n" + Lines(Enumerable.Range(0, 10), product => $"p{product},{(product < 5 ? "<b>low" : "high")}");
        var plain = await studio.ScoreAsync(forecasts, Shops.Actuals);

        var results = await studio.Bench.ReevaluateAsync(plain, new() { ProductTable = studio.Bench.Source(table), GroupBy = "aisle" });

        var (groups, page) = (await results.ReadGroupsAsync(), await PageContent.RenderAsync(await ReportAsync(results), default));
        Assert.Equal(
            ["x <b>low 40 True", "x high 40 False", "y <b>low 40 False", "y high 40 True"],
            groups.Select(row => $"{row.Aggregate.Series.Model} {row.Group} {row.Aggregate.Scored} {row.Aggregate.GotWeighted < 1e-6}")
        );
        Assert.Equal(results.Models[0].ActualTotal, groups[0].Aggregate.ActualTotal + groups[1].Aggregate.ActualTotal);
        Assert.Contains("x clearly wins in &lt;b&gt;low.", page, StringComparison.Ordinal);
        Assert.Contains("y clearly wins in high.", page, StringComparison.Ordinal);

        static string Model(string name, char firstWrong, int excess) =>
            Shops.Model(name, sale => sale.Product[1] - firstWrong is >= 0 and < 5 ? excess : 0);
    }

    [Theory]
    [InlineData("Weight (kg)", "as the worth of one unit")]
    [InlineData("Price", "rename it to weight")]
    [InlineData("Weight", null)]
    public async Task A_column_that_may_or_may_not_be_a_units_worth_gets_a_note(string column, string? note)
    {
        await using var bench = new Workbench();

        var results = await bench.ScoreAsync(
            bench.Input(Grams, Sold, Towns) with
            {
                ProductTable = bench.Source($"product,{column}\nrice,1\ntea,2\njam,3\n"),
            }
        );

        Assert.Equal(note is null ? 0 : 1, results.Info.Input.Notes.Count(one => one.Contains(note ?? "", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("product,weight\nrice,1\ntea,1\n", null, null, "no row for \"jam\"")]
    [InlineData("product,weight\nrice,1\ntea,-2\njam,1\n", null, null, "line 3.*\"-2\" cannot be the weight of \"tea\"")]
    [InlineData("product,weight\nrice,1\ntea,NaN\njam,1\n", null, null, "line 3.*cannot be the weight")]
    [InlineData("product,weight\nrice,1\ntea,1e300\njam,1\n", null, null, "line 3.*cannot be the weight")]
    [InlineData("product,weight\nrice,1\ntea,dear\njam,1\n", null, null, "line 3.*not a number")]
    [InlineData("product,weight\nrice,0\ntea,0\njam,0\n", null, null, "every weight is 0")]
    [InlineData("product,weight\nrice,1\ntea,1\njam,1\ntea,2\n", null, null, "line 5.*second row.*line 3")]
    [InlineData("what,weight\nrice,1\n", null, null, "no product column")]
    [InlineData("product,aisle\nrice,x\ntea,x\njam,y\n", "isle", null, "no column 'isle'.*one of: aisle")]
    [InlineData(null, "aisle", null, "--product-table")]
    [InlineData(null, null, "lvie", "no model 'lvie'")]
    public async Task A_bad_table_or_name_is_refused_before_anything_is_stored(
        string? table,
        string? groupBy,
        string? failModel,
        string expected
    )
    {
        await using var bench = new Workbench();
        var input = bench.Input(Grams, Sold, Towns) with { ProductTable = table is null ? [] : bench.Source(table) };

        var error = await Assert.ThrowsAnyAsync<BadInputException>(() =>
            bench.Client.SubmitAsync(new(input) { GroupBy = groupBy, FailModels = failModel is null ? [] : [failModel] })
        );

        Assert.Matches(expected, error.Message);
        Assert.False(Directory.Exists(bench.Store));
    }

    [Fact]
    public async Task The_table_stays_with_its_run_through_corrections_and_pruning()
    {
        await using var bench = new Workbench();
        var first = await bench.ScoreAsync(
            bench.Input(Grams, Sold, Towns) with
            {
                ProductTable = bench.Source("product,weight\nrice,0\ntea,\njam,2\n"),
            }
        );

        var second = await bench.ReevaluateAsync(first, new() { Actuals = bench.Source("product,period,locale,actual\njam,1,a,10\n") });
        await bench.Client.PruneAsync(new() { KeepLast = 1 });
        var stranger = bench.Client.ReevaluateAsync(
            second.Info.Id,
            new() { Actuals = bench.Source("product,period,locale,actual\nsalt,1,a,1\n") }
        );

        Assert.Collection(
            first.Info.Input.Notes,
            note => Assert.Matches("empty for 1 product \\(\"tea\"\\)", note),
            note => Assert.Matches("0 for 1 product \\(\"rice\"\\)", note)
        );
        Assert.Equal(50 + (2 * 30), second.Models[0].ActualTotal);
        Assert.Equal(2, (await (await bench.Client.OpenAsync(second.Info.Id)).CompareAsync())[0].SharedCells);
        Assert.Contains("\"salt\"", (await Assert.ThrowsAsync<BadInputException>(() => stranger)).Message, StringComparison.Ordinal);
    }
}
