using System.Net;
using GotEval.Reports.Page;
using MathNet.Numerics.Distributions;
using static GotEval.Reports.Tests.Studio;

namespace GotEval.Reports.Tests;

/// <summary>Plants errors, and requires that exactly those are named. GOTEVAL_TRIALS raises the number of markets.</summary>
public sealed class BlameTests(Studio studio, ITestOutputHelper output)
{
    private const string Row = "locale,name,x,y\nT0,Madrid,0,0\nT1,Lyon,100,0\nT2,Zürich,200,0\nT3,Prague,300,0\nT4,Warsaw,400,0\n";

    private static readonly int Trials = int.TryParse(Environment.GetEnvironmentVariable("GOTEVAL_TRIALS"), out var trials) ? trials : 3;

    [Theory]
    [InlineData(50)]
    [InlineData(0.3)]
    public async Task Towns_that_are_forecast_rightly_bear_no_cost_and_are_not_named(double lambda)
    {
        var cells = Enumerable
            .Range(1, 8)
            .SelectMany(_ => Enumerable.Range(0, 5), (week, town) => (week, town, units: 101 + (7 * week) + (13 * town)))
            .ToList();
        var results = await studio.ScoreAsync(
            Lines(cells, cell => $"m,0,p,{cell.week},T{cell.town},{cell.units + (cell.town switch { 0 => 60, 4 => -60, _ => 0 })}"),
            Lines(cells, cell => $"p,{cell.week},T{cell.town},{cell.units}"),
            Row,
            new() { Lambda = lambda }
        );

        var report = await ReportAsync(results);

        var (locales, lanes) = (Rows(report.LocaleTable()), Rows(report.LaneTable()));
        Assert.Equal(
            ["T0 surplus", "T4 deficit"],
            locales.Where(row => row.Number("cost") > 0 || row["lean"] != "").Select(row => $"{row["locale"]} {row["lean"]}")
        );
        Assert.Equal(("T0", "T4"), (lanes[0]["from"], lanes[0]["to"]));
        Assert.Equal(8 * 60, lanes[0].Number("units"), 1e-6);
        Assert.Equal(results.Models[0].GotWeighted!.Value, lanes.Sum(row => row.Number("got_added")), 1e-6);
        Assert.Equal(lambda < 10, lanes[^1]["from"] == "" && lanes[^1].Number("cost_share") > 0.05);
        var page = WebUtility.HtmlDecode(await PageContent.RenderAsync(report, default));
        Assert.Contains("falls on Madrid and Warsaw.", page);
        Assert.Contains("It tends to put too much in Madrid. It tends to put too little in Warsaw.", page);
    }

    [Fact]
    public async Task What_the_regulariser_alone_moves_belongs_to_no_locale()
    {
        var results = await studio.ScoreAsync(
            "m,0,p,1,a,7\nm,0,p,1,b,7\n",
            "p,1,a,7\np,1,b,7\n",
            "locale,x,y\na,0,0\nb,100,0\n",
            new() { Lambda = 0.5 }
        );

        var report = await ReportAsync(results);

        var circles = Assert.Single(Rows(report.LaneTable()));
        Assert.Equal(("", ""), (circles["from"], circles["to"]));
        Assert.Equal(25, circles.Number("got_added"), 1e-6);
        Assert.All(Rows(report.LocaleTable()), row => Assert.Equal(0, row.Number("cost")));
    }

    [Theory]
    [InlineData(2, "units", 12, 1)]
    [InlineData(30, "packs", 12, 3)]
    [InlineData(30, "money", 3, 1)]
    [InlineData(3000, "units", 12, 2)]
    [InlineData(3000, "units", 1, 1)]
    public Task A_forecast_with_no_fault_has_nothing_named(double sales, string unit, int periods, int horizons) =>
        TryAsync(async seed =>
        {
            var market = new Market(seed, sales, Market.SizeIn(unit), periods: periods);
            return ("", await NamedAsync(market, market.Forecast("m", Noise(market), horizons)));
        });

    [Theory]
    [InlineData(60, "packs", 12, 1)]
    [InlineData(1000, "units", 12, 3)]
    [InlineData(1000, "units", 2, 1)]
    public Task Exactly_the_planted_locales_lean(double sales, string unit, int periods, int horizons) =>
        TryAsync(async seed =>
        {
            var market = new Market(seed, sales, Market.SizeIn(unit), periods: periods);
            var (high, low) = market.Random.Next(20) is var first ? (first, (first + 1 + market.Random.Next(19)) % 20) : default;
            var noise = Noise(market);
            var forecast = market.Forecast(
                "m",
                (product, period, locale) =>
                    noise(product, period, locale)
                    * (
                        locale == high ? 1.7
                        : locale == low ? 0.5
                        : 1
                    ),
                horizons
            );
            var rows = Rows((await ReportAsync(await studio.ScoreAsync(forecast, market.Actuals(), market.Places))).LocaleTable());
            return (
                $"L{high} surplus, L{low} deficit",
                string.Join(
                    ", ",
                    rows.Where(row => row["lean"] != "")
                        .OrderByDescending(row => row["lean"])
                        .Select(row => $"{row["locale"]} {row["lean"]}")
                        .Distinct()
                )
            );
        });

    [Fact]
    public Task Exactly_the_erratic_locale_stands_out_however_small() =>
        TryAsync(async seed =>
        {
            var market = new Market(seed, 2000);
            var (erratic, noise) = (market.Sizes.Index().OrderBy(one => one.Item).ElementAt(market.Random.Next(10)).Index, Noise(market));
            var forecast = market.Forecast("m", (product, period, locale) =>
                locale == erratic ? 0.3 + (1.4 * market.Random.Next(2)) : noise(product, period, locale)
            );
            return ($"L{erratic}", await NamedAsync(market, forecast, withLeans: false));
        });

    [Theory]
    [InlineData(300, "units", 1)]
    [InlineData(1000, "packs", 2)]
    public Task Exactly_the_planted_products_stand_out_though_best_sellers_cost_more(double sales, string unit, int horizons) =>
        TryAsync(async seed =>
        {
            var market = new Market(seed, sales, Market.SizeIn(unit));
            var (faulty, noise) = (Enumerable.Range(0, 30).OrderBy(_ => market.Random.Next()).Take(2).Order().ToList(), Noise(market));
            var forecast = market.Forecast(
                "m",
                (product, period, locale) =>
                    faulty.Contains(product) ? LogNormal.Sample(market.Random, 0, 1.2) : noise(product, period, locale),
                horizons
            );
            var rows = Rows((await ReportAsync(await studio.ScoreAsync(forecast, market.Actuals(), market.Places))).ExcessTable());
            return (
                string.Join(", ", faulty.Select(product => $"P{product}").Order()),
                string.Join(", ", rows.TakeWhile(row => row["stands_out"] == "1").Select(row => row["product"]).Order())
            );
        });

    [Fact]
    public async Task A_cost_that_comes_from_absent_rows_is_said_to()
    {
        var forecasts = string.Concat(Shops.Model("m", 3).Split('\n').Where(line => !line.Contains(",a,")).Select(line => line + "\n"));

        var report = await ReportAsync(await studio.ScoreAsync(forecasts, Shops.Actuals));

        Assert.All(Rows(report.LocaleTable()), row =>
            Assert.Equal(row["locale"] == "a" ? row.Number("cost") : 0, row.Number("cost_no_forecast_row"), 1e-6)
        );
        Assert.Contains(
            "Most of the cost of a comes from cells in which the forecasts have no row there.",
            await PageContent.RenderAsync(report, default)
        );
    }

    [Fact]
    public async Task The_zeros_that_thin_sales_leave_out_are_not_blamed_but_a_locale_with_no_rows_is()
    {
        var market = new Market(1, sales: 3);

        var whole = await PageOfAsync(market.Actuals());
        var lacking = await PageOfAsync(market.Actuals((_, locale) => locale != Array.IndexOf(market.Sizes, market.Sizes.Max())));

        Assert.DoesNotContain("rows absent in", whole);
        Assert.Equal(2, lacking.Split("rows absent in the actuals").Length);

        async Task<string> PageOfAsync(string actuals) =>
            await PageContent.RenderAsync(
                await ReportAsync(await studio.ScoreAsync(market.Forecast("m"), actuals, market.Places)),
                default
            );
    }

    [Fact]
    public async Task A_locale_that_leans_on_thin_demand_ranks_first_and_is_never_called_better_than_usual()
    {
        var market = new Market(1, sales: 2, periods: 24);
        var largest = Array.IndexOf(market.Sizes, market.Sizes.Max());
        var forecast = market.Forecast("m", (_, _, locale) => locale == largest ? 3 : 1);

        var rows = Rows((await ReportAsync(await studio.ScoreAsync(forecast, market.Actuals(), market.Places))).LocaleTable());

        var planted = Assert.Single(rows, row => row["lean"] != "");
        Assert.Equal(($"L{largest}", "1"), (planted["locale"], planted["excess_rank"]));
        Assert.True(planted["excess_ratio"] == "" || planted.Number("excess_ratio") >= 1);
    }

    [Fact]
    public async Task Errors_that_cancel_over_the_horizons_are_named()
    {
        var cells = (from week in Enumerable.Range(1, 8) from town in Enumerable.Range(0, 5) select (week, town)).ToList();
        var results = await studio.ScoreAsync(
            Lines(cells, cell => $"m,1,p,{cell.week},T{cell.town},{(cell.town == 2 ? 180 : 120)}")
                + Lines(cells, cell => $"m,4,p,{cell.week},T{cell.town},{(cell.town == 2 ? 40 : 75)}"),
            Lines(cells, cell => $"p,{cell.week},T{cell.town},100"),
            Row
        );

        var page = WebUtility.HtmlDecode(await PageContent.RenderAsync(await ReportAsync(results), default));

        Assert.Contains("matches the actual total", page);
        Assert.Contains("Its bias runs from −32.0% at horizon 4 to +32.0% at horizon 1.", page);
        Assert.Contains("In Zürich it puts too much at one horizon and too little at another.", page);
    }

    /// <summary>An honest model is a little off everywhere.</summary>
    private static Func<int, int, int, double> Noise(Market market) => (_, _, _) => LogNormal.Sample(market.Random, 0, 0.1);

    private async Task<string> NamedAsync(Market market, string forecast, bool withLeans = true)
    {
        var page = await PageContent.GatherAsync(
            await ReportAsync(await studio.ScoreAsync(forecast, market.Actuals(), market.Places)),
            default
        );
        var locales = page.Places!.Flows.Locales.Where(locale =>
            locale.Excess.StandsOut || (withLeans && locale.Lean != Analysis.Lean.None)
        );
        return string.Join(
            ", ",
            locales.Select(locale => locale.Name).Concat(page.Products.Where(one => one.Excess.StandsOut).Select(one => one.Of.Product))
        );
    }

    /// <summary>Each of the three kinds of name may be a false alarm once in a hundred markets.</summary>
    private async Task TryAsync(Func<int, Task<(string Planted, string Named)>> trial)
    {
        var wrong = new List<string>();
        for (var seed = 1; seed <= Trials; seed++)
        {
            var (planted, named) = await trial(seed);
            wrong.AddRange(planted == named ? [] : [$"seed {seed}: planted [{planted}], named [{named}]"]);
        }

        output.WriteLine($"{wrong.Count} of {Trials} wrong. {string.Join("; ", wrong)}");
        Assert.True(wrong.Count <= 0.05 * Trials, string.Join("; ", wrong));
    }
}
