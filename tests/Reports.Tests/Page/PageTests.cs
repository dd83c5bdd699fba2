using System.Net;
using System.Text;
using GotEval.Reports.Page;
using static GotEval.Reports.Tests.Studio;

namespace GotEval.Reports.Tests;

public sealed class PageTests(Studio studio)
{
    [Theory]
    [InlineData("m,0,p,1,a,1\n", "p,1,a,0\n", "No cell could be scored")]
    [InlineData(",0,p,1,a,1\n", "p,1,b,1\n", "The forecast puts demand 100 cost units from where it occurred")]
    [InlineData("m,0,p,1,a,1\n", "p,1,a,1\n", "m puts demand 0 cost units from where it occurred")]
    [InlineData(
        "m,0,p,1,a,1\nn,0,p,2,a,1\n",
        "p,1,b,1\np,2,b,1\n",
        "The models cannot be compared, as they scored different cells, so no lead is clear"
    )]
    [InlineData("m,0,p,1,a,1\nn,0,p,1,a,2\n", "p,1,b,1\n", "m and n score the same, so there is no clear lead")]
    [InlineData(
        "m,0,p,1,c,1\nn,0,p,1,a,1\no,0,p,1,a,0\n",
        "p,1,b,1\n",
        "n ranks first, but its lead is not clear: there is too little data to be sure"
    )]
    [InlineData(
        "m,0,p,1,a,1e300\nm,0,p,2,a,1e-300\n",
        "p,1,b,1e300\np,2,b,1e-300\n",
        "m puts demand 100 cost units from where it occurred"
    )]
    public async Task The_headline_claims_no_more_than_the_data_shows(string forecasts, string actuals, string headline)
    {
        var page = await PageAsync(await studio.ScoreAsync(forecasts, actuals));

        Assert.Contains($"<h1>{headline}</h1>", page);
    }

    [Fact]
    public async Task A_lead_that_comes_and_goes_could_be_chance()
    {
        var periods = Enumerable.Range(1, 13).ToList();
        var results = await studio.ScoreAsync(
            Lines(periods, period => $"m,0,p,{period},{(period <= 7 ? 'a' : 'b')},1\nn,0,p,{period},{(period <= 7 ? 'b' : 'a')},1"),
            Lines(periods, period => $"p,{period},a,1")
        );

        Assert.Contains("<h1>m ranks first, but its lead is not clear: its edge over n could be chance</h1>", await PageAsync(results));
    }

    [Theory]
    [InlineData("exact", "EMD", "emd")]
    [InlineData("sinkhorn", "Sinkhorn", "sinkhorn")]
    public async Task Another_solvers_distance_is_never_called_got(string solver, string title, string column)
    {
        var results = await studio.ScoreAsync("m,0,p,1,a,1\nn,0,p,1,c,1\n", "p,1,b,1\n", settings: new() { Solver = solver });

        var page = await PageAsync(results);

        Assert.Contains($"{title} is how far", page);
        Assert.DoesNotMatch(@"\bGOT\b", page);
        Assert.Equal([100, 200], Rows((await ReportAsync(results)).ComparisonTable()).Select(row => Math.Round(row.Number(column), 6)));
    }

    [Fact]
    public async Task Noise_volume_and_data_problems_have_their_place()
    {
        var results = await studio.ScoreAsync(
            "m,0,p,1,a,4\nm,0,p,1,b,-1\n",
            "p,1,b,6\n",
            settings: new() { NoiseDraws = 3, ShortfallCost = 7 }
        );

        var page = await PageAsync(results);

        Assert.Contains("The other 100 cost units is error", page);
        Assert.Contains("Its total is 33.3% too low", page);
        Assert.Matches("(?s)Total cost</th>.*>414</td>", page);
        Assert.Contains("<li>1 negative value taken as zero.</li>", page);
    }

    [Theory]
    [InlineData(2, 1, 1500, 6)]
    [InlineData(1, 2000, 3, 6)]
    [InlineData(5, 2, 3, 150)]
    [InlineData(1, 2, 1, 2)]
    public async Task The_page_stays_small_whichever_way_a_run_grows(int products, int periods, int locales, int models)
    {
        var results = await studio.Bench.ScoreAsync(studio.Bench.Input(new Catalogue(products, periods, locales, models)));

        Assert.InRange(Encoding.UTF8.GetByteCount(await PageAsync(results)), 10_000, 2_000_000);
    }

    private static async Task<string> PageAsync(RunResults results)
    {
        var page = WebUtility.HtmlDecode(await PageContent.RenderAsync(await ReportAsync(results), default));
        Assert.DoesNotMatch("NaN|Infinity|INF|∞", page);
        return page;
    }
}
