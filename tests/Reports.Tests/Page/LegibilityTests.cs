using GotEval.Reports.Markup;
using GotEval.Reports.Page;
using PuppeteerSharp;
using PuppeteerSharp.Media;
using static GotEval.Reports.Tests.Studio;

namespace GotEval.Reports.Tests;

public sealed class LegibilityTests(Studio studio, Browser browser) : IClassFixture<Browser>
{
    /// <summary>The width of A4 inside Chromium's margins.</summary>
    private const int Paper = 718;

    private static readonly string[] Names =
    [
        "الرياض",
        "جدة",
        "Warehouse of the northern district 1",
        "Warehouse of the northern district 2",
        "Washington",
        "Washington",
        "WWW MEGA WAREHOUSE MARSEILLE WEST",
        "東京物流センター第一倉庫北棟",
    ];

    [Theory]
    [InlineData(360, false)]
    [InlineData(768, false)]
    [InlineData(768, true)]
    [InlineData(1024, false)]
    [InlineData(Paper, false)]
    public async Task No_word_breaks_and_no_label_leaves_its_picture_or_covers_another(int width, bool hasCosts)
    {
        var page = await OpenAsync(width, hasCosts);
        await page.EmulateMediaTypeAsync(width == Paper ? MediaType.Print : MediaType.Screen);

        Assert.Empty(await Browser.BrokenWordsAsync(page));
        await Browser.AssertFitsAsync(page, width);
        Assert.Empty(
            await page.EvaluateExpressionAsync<string[]>(
                """
                [...document.querySelectorAll('.picture')].flatMap(picture => {
                    const names = [...picture.querySelectorAll('.name')].map(e => [e.textContent, e.getBBox()]);
                    return names.filter(([name, a], at) => names.slice(0, at).some(([other, b]) => name === other
                        || (a.x < b.x + b.width && b.x < a.x + a.width && Math.abs(a.y - b.y) < 18))).map(([name]) => name);
                })
                """
            )
        );
    }

    [Fact]
    public async Task Paper_has_the_sections_that_a_screen_keeps_closed()
    {
        const string Visible = "[...document.querySelectorAll('details .picture')].filter(e => e.checkVisibility()).length";
        var page = await OpenAsync(Paper);
        Assert.Equal(0, await page.EvaluateExpressionAsync<int>(Visible));

        await page.EmulateMediaTypeAsync(MediaType.Print);

        Assert.Equal(7, await page.EvaluateExpressionAsync<int>(Visible));
    }

    [Fact]
    public async Task A_lane_between_names_that_read_from_the_right_points_from_its_origin()
    {
        var page = await OpenAsync(1280);

        var lefts = await page.EvaluateFunctionAsync<double[]>(
            """
            parts => parts.map(part => {
                const [text, range] = [document.querySelector('.lanes tbody th').firstChild, new Range()];
                range.setStart(text, text.data.indexOf(part));
                range.setEnd(text, text.data.indexOf(part) + part.length);
                return range.getBoundingClientRect().left;
            })
            """,
            [(string[])[Names[0], "→", Names[1]]]
        );

        Assert.Equal(lefts.Order().Distinct(), lefts);
    }

    [Theory]
    [InlineData("light", "rgb(255, 255, 255)")]
    [InlineData("dark", "rgb(20, 24, 29)")]
    public async Task The_page_follows_the_systems_theme_and_all_its_text_stands_out(string theme, string background)
    {
        var page = await OpenAsync(1280);

        await page.EmulateMediaFeaturesAsync([new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = theme }]);

        Assert.Equal(background, await page.EvaluateExpressionAsync<string>("getComputedStyle(document.body).backgroundColor"));
        Assert.Empty(await Browser.FaintTextsAsync(page));
    }

    [Fact]
    public void Cut_names_and_like_names_stay_apart()
    {
        var names = new LocaleNames([
            .. Names
                .Concat(Enumerable.Range(0, 30).Select(bay => $"Warehouse {(bay % 2 == 0 ? "North" : "South")} bay number {bay}"))
                .Select((name, id) => new Locale($"S{id}", name)),
        ]);

        var cut = Enumerable.Range(0, names.Locales.Count).Select(locale => names.Within(locale, 150)).ToList();

        Assert.Equal(["Washington (S4)", "Washington (S5)"], [names[4], names[5]]);
        Assert.Equal(cut.Distinct(), cut);
        Assert.All(cut, name => Assert.InRange(ShortNames.WidthOf(name), 1, 150));
        Assert.EndsWith("1", cut[2]);
    }

    /// <summary>Eight models with long names, in groups and at two horizons, that put too much in the first locale.</summary>
    private async Task<IPage> OpenAsync(int width, bool hasCosts = false)
    {
        var market = new Market(1, 500, products: 6, periods: 8, locales: Names.Length);
        var forecasts = Enumerable
            .Range(0, 8)
            .Select(model =>
                market.Forecast(
                    $"seasonal_naive{model}-weekly",
                    (_, _, locale) =>
                        locale switch
                        {
                            0 => 4 + model,
                            1 => 0.01,
                            _ => 1,
                        },
                    horizons: 2
                )
            );
        var locales = Names.Index().ToList();
        var run = await studio.Bench.ScoreAsync(
            new()
            {
                Forecasts = studio.Bench.Source("model,horizon,product,period,locale,forecast\n" + string.Concat(forecasts)),
                Actuals = studio.Bench.Source("product,period,locale,actual\n" + market.Actuals()),
                Locales = studio.Bench.Source(
                    hasCosts
                        ? "locale,name\n" + Lines(locales, one => $"L{one.Index},{one.Item}")
                        : "locale,name,x,y\n"
                            + Lines(locales, one =>
                                $"L{one.Index},{one.Item},{(one.Index == 1 ? 1000 : one.Index * 9)},{one.Index % 3 * 12}"
                            )
                ),
                Costs = hasCosts
                    ? studio.Bench.Source(
                        "from,to,cost\n"
                            + Lines(locales.SelectMany(_ => locales, (from, to) => (From: from.Index, To: to.Index)), lane =>
                                $"L{lane.From},L{lane.To},{Math.Abs(lane.From - lane.To)}"
                            )
                    )
                    : [],
                ProductTable = studio.Bench.Source(
                    "product,aisle\n" + Lines(Enumerable.Range(0, 6), product => $"P{product},Household cleaning {product % 3}")
                ),
            }
        );
        var report = await Findings.RunReport.ReadAsync(run, new() { GroupBy = "aisle" }, default);
        return (await browser.OpenAsync(await PageContent.RenderAsync(report, default), width)).Page;
    }
}
