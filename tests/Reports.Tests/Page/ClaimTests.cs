using System.Net;
using System.Text.RegularExpressions;
using GotEval.Input;
using GotEval.Reports.Findings;
using GotEval.Reports.Page;
using static GotEval.Reports.Tests.Studio;

namespace GotEval.Reports.Tests;

/// <summary>The page's sentences, on data for which each could be false.</summary>
public sealed partial class ClaimTests(Studio studio)
{
    [Fact]
    public async Task Each_horizon_has_its_own_winner_on_shared_cells_and_the_chart_agrees()
    {
        // At horizon 0, "far" skips the first week, in which "near" is at its worst. On their own cells it would come first.
        var (near, far) = (Shops.Model("near", sale => sale.Week == 1 ? 900 : 20), Only(Shops.Model("far", 40), line => line[3] != "1"));
        var later = (Shops.Model("near", 90) + Shops.Model("far", 50)).Replace(",0,p", ",1,p");
        var results = await studio.ScoreAsync(near + far + later, Shops.Actuals);

        var page = await PageContent.GatherAsync(await ReportAsync(results), default);

        var own = results.Models.Where(row => row.Series.Horizon == "0").MinBy(row => row.GotWeighted)!;
        var lines = page.Trends.Models.Zip(page.Trends.ByHorizon!.Chart.Lines).ToList();
        Assert.Equal("far", own.Series.Model);
        Assert.Equal(["near", "far"], Enumerable.Range(0, 2).Select(horizon => lines.MinBy(line => line.Second[horizon]).First));
        Assert.Equal(
            ["near", "far"],
            (await results.CompareAsync()).Where(row => row is { Rank: 1, Horizon: not "all" }).Select(row => row.Model)
        );
        Assert.Matches(
            @" 0 near \S+ far \S+ not clear: it was scored on more of the demand than far 1 far \S+ near \S+ clear ",
            await TextAsync(page)
        );
        Assert.Contains("far clearly wins at horizon 1.", await TextAsync(page));
    }

    [Theory]
    [InlineData(RankMeasure.Energy, "Energy, cost units")]
    [InlineData(RankMeasure.Wape, "WAPE")]
    public async Task The_ranking_and_the_chart_show_the_measure_that_ranks(RankMeasure by, string heading)
    {
        // All of a little demand far off has less energy and WAPE, and more GOT, than much of it near by.
        var weeks = Enumerable.Range(1, 8).ToList();
        var results = await studio.ScoreAsync(
            Lines(weeks, week =>
                $"few,0,p,{week},a,{800 + week}\nfew,0,p,{week},c,200\nmany,0,p,{week},a,{500 + week}\nmany,0,p,{week},b,500"
            ),
            Lines(weeks, week => $"p,{week},a,1001")
        );

        var page = await PageContent.GatherAsync(await RunReport.ReadAsync(results, new() { RankBy = by }, default), default);

        var html = await page.RenderAsync();
        Assert.Equal("many", (await results.CompareAsync())[0].Model);
        Assert.Contains($"Rank Model {heading} ← better", await TextAsync(page));
        Assert.Equal([false, true], Dots().Matches(html).Select(dot => dot.Groups[1].Value != "0.0"));
        Assert.Equal(["few", "many"], page.Trends.Models);
        Assert.True(page.Trends.ByPeriod!.Chart.Lines is [[var best, ..], [var other, ..]] && best < other);
    }

    [Fact]
    public async Task A_forecast_of_nothing_counts_in_the_wape_that_ranks_as_in_the_one_that_is_printed()
    {
        var lazy =
            Only(Shops.Model("lazy", 1), line => line[2] != "p0")
            + Lines(Shops.Sales.Where(sale => sale.Product == "p0"), sale => $"lazy,0,p0,{sale.Week},{sale.Town},0");
        var results = await studio.ScoreAsync(lazy + Shops.Model("steady", 10), Shops.Actuals);

        var rows = await results.CompareAsync(rankBy: RankMeasure.Wape);

        Assert.Equal(["steady", "lazy"], rows.Select(row => row.Model));
        Assert.All(rows, row =>
            Assert.Equal(results.Models.Single(own => own.Series.Model == row.Model).Wape!.Value, row.Wape.Model!.Value, 1e-12)
        );
    }

    [Fact]
    public async Task A_rank_is_not_printed_beside_figures_that_contradict_it()
    {
        // "partial" has only the weeks that are easy for all, and is the worst there.
        var forecasts =
            Shops.Model("best", sale => sale.Week > 4 ? 90 : 1)
            + Shops.Model("next", sale => sale.Week > 4 ? 95 : 2)
            + Only(Shops.Model("partial", 5), line => line[3][0] <= '4');

        var text = await TextAsync(await studio.ScoreAsync(forecasts, Shops.Actuals));

        Assert.DoesNotContain("WAPE (rank)", text);
        Assert.Contains("The figures are over different cells", text);
    }

    [Fact]
    public async Task Small_groups_with_a_winner_are_found_among_many_and_money_is_not_called_units()
    {
        var cells = (
            from product in Enumerable.Range(0, 30)
            from week in Enumerable.Range(1, 8)
            select (product, week, size: product < 25 ? 9001 : 901)
        ).ToList();
        var plain = await studio.ScoreAsync(
            Lines(cells, cell =>
                $"x,0,p{cell.product},{cell.week},a,9\nx,0,p{cell.product},{cell.week},b,1\ny,0,p{cell.product},{cell.week},a,9\ny,0,p{cell.product},{cell.week},b,{(cell.product < 25 ? 1 : 9)}"
            ),
            Lines(cells, cell => $"p{cell.product},{cell.week},a,{cell.size}")
        );
        var table = "product,weight,aisle\n" + Lines(Enumerable.Range(0, 30), product => $"p{product},2.5,g{product}");

        var text = await TextAsync(
            await studio.Bench.ReevaluateAsync(plain, new() { ProductTable = studio.Bench.Source(table), GroupBy = "aisle" })
        );

        Assert.Contains("x clearly wins in g25, g26, g27 and 2 more. No lead is clear in 25 other groups.", text);
        Assert.Matches(@"g29 \S+ x \S+ y \S+ clear", text);
        Assert.Contains("Both are in weighted units per period", text);
        Assert.Contains("Costliest, 10 of 30", text);
    }

    [Fact]
    public async Task An_error_of_timing_alone_is_called_one()
    {
        var input = studio.Bench.Input(
            Lines(Enumerable.Range(6, 7), day => $"p,2025-01-{day:00},a,{(day == 6 ? 50 : 0)}"),
            Lines(Enumerable.Range(6, 7), day => $"p,2025-01-{day:00},a,{(day == 8 ? 50 : 0)}")
        );

        var text = await TextAsync(
            await studio.Bench.ScoreAsync(input with { Options = new() { Pool = PoolSpan.Week } }, new() { EarlyCost = 10 })
        );

        Assert.Contains("The whole score is for timing.", text);
        Assert.DoesNotMatch("(?i)nothing (has )?to (be )?move", text);
    }

    [Fact]
    public async Task A_scorecards_report_names_it_and_its_range()
    {
        var input = studio.Bench.Input(Lines(Shops.Sales, sale => $"{sale.Product},{sale.Week},{sale.Town},1"), Shops.Actuals, Towns);
        await studio.Bench.FinishAsync(await studio.Bench.Client.SubmitAsync(new(input) { Scorecard = "claims" }));
        var card = await studio.Bench.Client.Scorecards.OpenAsync("claims");

        var text = await TextAsync(await card.ReadResultsAsync(card.ResolveRange("3", "6")));

        Assert.Contains("GotEval Scorecard claims, 3 to 6 · 1 model", text);
        Assert.DoesNotMatch("from run|no row was set aside", text);
    }

    [Theory]
    [InlineData(9, 8, false)]
    [InlineData(23, 19, true)]
    public async Task Every_models_map_is_on_the_page_or_the_way_to_it_is(int models, int maps, bool namesOption)
    {
        var text = await TextAsync(await studio.Bench.ScoreAsync(studio.Bench.Input(new Catalogue(2, 2, 4, models))));

        Assert.Equal((maps, namesOption), (text.Split("The same for").Length - 1, text.Contains("--model NAME")));
    }

    [Theory]
    [InlineData("43.29,5.36", false, "500 m")]
    [InlineData("52.5,13.4", true, "200 km")]
    public async Task A_city_has_no_coast_and_every_region_a_scale(string other, bool hasCoast, string scale)
    {
        var results = await studio.ScoreAsync("m,0,p,1,a,1\n", "p,1,b,1\n", $"locale,latitude,longitude\na,43.27,5.38\nb,{other}\n");

        var html = await PageContent.RenderAsync(await ReportAsync(results), default);

        Assert.Equal((hasCoast, !hasCoast), (html.Contains("class=\"land\""), html.Contains("--outlines")));
        Assert.Contains($">{scale}</text>", html);
    }

    [Theory]
    [InlineData("locale,name,x,y\nb,Bern,9,9\nA,Aarau,0,0\nunused,Chur,3,3\n", true)]
    [InlineData("locale,name,x,y\na,Aarau,0,0\nb,Bern,,\n", false)]
    [InlineData("locale,name\na,Aarau\nb,Bern\n", false)]
    public async Task Locales_beside_costs_give_names_and_maps_and_change_no_score(string locales, bool hasMap)
    {
        InputSet input = studio.Bench.Input("p,1,a,1\n", "p,1,b,1\n", locales) with
        {
            Costs = studio.Bench.Source("from,to,cost\na,b,70\nb,a,5\n"),
        };

        var results = await studio.Bench.ScoreAsync(input);

        var html = WebUtility.HtmlDecode(await PageContent.RenderAsync(await ReportAsync(results), default));
        Assert.Equal((70, 2), (results.Models[0].GotWeighted, results.Info.Locales));
        Assert.Contains("Aarau → Bern", html);
        Assert.Equal((hasMap, !hasMap), (html.Contains("#backdrop"), results.Info.Input.Notes.Any(note => note.Contains("no position"))));
    }

    private static string Only(string rows, Func<string[], bool> keeps) =>
        Lines(rows.TrimEnd().Split('\n').Where(line => keeps(line.Split(','))), line => $"{line}");

    private static async Task<string> TextAsync(RunResults results) =>
        await TextAsync(await PageContent.GatherAsync(await ReportAsync(results), default));

    private static async Task<string> TextAsync(PageContent page) => WebUtility.HtmlDecode(Markup().Replace(await page.RenderAsync(), " "));

    [GeneratedRegex(@"(?s)(<style>.*?</style>|<[^>]*>|\s)+")]
    private static partial Regex Markup();

    [GeneratedRegex(@"class=""dot"" style=""left:([\d.]+)%")]
    private static partial Regex Dots();
}
