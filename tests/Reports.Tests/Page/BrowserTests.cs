using GotEval.Reports.Page;
using PuppeteerSharp;

namespace GotEval.Reports.Tests;

public sealed class BrowserTests(Studio studio, Browser browser) : IClassFixture<Browser>
{
    [Theory]
    [InlineData(1280)]
    [InlineData(360)]
    public async Task The_sample_page_is_whole_offline_and_fits_the_screen(int width)
    {
        var (page, noise) = await OpenAsync(await studio.Sample, width);

        Assert.Equal("near-miss puts demand closest to where it occurred, and its lead is clear", (await TextsAsync(page, "h1"))[0]);
        Assert.Equal(
            ["finding", "ranking", "trends", "products", "places", "cells", "volume", "data", "settings"],
            await page.EvaluateExpressionAsync<string[]>("[...document.querySelectorAll('header, section')].map(e => e.id)")
        );
        Assert.Equal(["near-miss", "last-week", "far-miss", "population"], await TextsAsync(page, "#ranking tbody th"));
        Assert.Equal(["Forecast", "Plan", "Actual"], await TextsAsync(page, "#cells article:first-of-type figcaption strong"));
        Assert.Equal(3, await CountVisibleAsync(page, "#ranking .range"));
        Assert.Equal(1, await CountVisibleAsync(page, "#trends svg"));
        Assert.Equal(9, await CountVisibleAsync(page, "#cells use"));
        Assert.Equal(52, await CountVisibleAsync(page, "#places > .pair circle"));
        Assert.InRange(await CountVisibleAsync(page, "#cells .arrow"), 30, 100);
        await Browser.AssertFitsAsync(page, width);
        Assert.Empty(noise);
    }

    [Theory]
    [InlineData("locale,x,y\n<b>x</b>,0,0\n=1+2,100,0\n")]
    [InlineData("from,to,cost\n<b>x</b>,=1+2,100\n=1+2,<b>x</b>,100\n")]
    public async Task Ids_stay_text_and_long_ones_wrap(string places)
    {
        const string Model = "<script>console.log(1)</script>",
            Product = "</svg><img src=x>&amp;",
            Period = "<u>1</u>";
        var wordy = new string('w', 300);
        var results = await studio.ScoreAsync(
            $"{Model},0,{Product},{Period},<b>x</b>,5\n{Model},0,{wordy},<u>2</u>,<b>x</b>,5\n{wordy},0,{Product},{Period},<b>x</b>,5\n",
            $"{Product},{Period},=1+2,5\n{wordy},<u>2</u>,=1+2,5\n",
            places
        );

        var (page, noise) = await OpenAsync(results, 360);

        Assert.Empty(await TextsAsync(page, "b, u, img, script"));
        Assert.Contains(Model, await TextsAsync(page, "#ranking th"));
        Assert.Contains(Product, await TextsAsync(page, "#products th"));
        Assert.Contains(Period, await TextsAsync(page, "#trends text"));
        Assert.Contains("<b>x</b>", await TextsAsync(page, "#cells text"));
        await Browser.AssertFitsAsync(page, 360);
        Assert.Empty(noise);
    }

    private static Task<string[]> TextsAsync(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string[]>("s => [...document.querySelectorAll(s)].map(e => e.textContent.trim())", selector);

    private static Task<int> CountVisibleAsync(IPage page, string selector) =>
        page.EvaluateFunctionAsync<int>(
            "s => [...document.querySelectorAll(s)].filter(e => e.getBoundingClientRect().width > 0).length",
            selector
        );

    private async Task<(IPage Page, List<string> Noise)> OpenAsync(RunResults results, int width) =>
        await browser.OpenAsync(await PageContent.RenderAsync(await Studio.ReportAsync(results), default), width);
}
