using System.Collections.Concurrent;
using System.Net;
using PuppeteerSharp;
using Browser = GotEval.Reports.Tests.Browser;

namespace GotEval.Service.Tests;

[Collection<FleetTests>]
public sealed class BrowserTests(Fleet fleet, Browser browser) : IClassFixture<Browser>
{
    [Theory]
    [InlineData(1280)]
    [InlineData(360)]
    public async Task By_keyboard_alone_an_operator_signs_in_and_follows_an_alert_to_a_products_map(int width)
    {
        var page = await browser.NewTabAsync(width);
        Assert.Equal(HttpStatusCode.Unauthorized, (await page.GoToAsync($"{fleet.Site.Url}/")).Status);
        await SignInAsync(page, "wrong");
        Assert.Equal(["That key is not one of this server's."], await TextsAsync(page, "[role=alert]"));
        await SignInAsync(page, Fleet.Key);

        Assert.Equal(["2 of 2 scorecards need attention"], await TextsAsync(page, "h1"));
        Assert.Equal(["broken Failed", "shops Worse than usual"], await TextsAsync(page, ".card h2"));

        await FollowAsync(page, "shops");
        Assert.Equal([Fleet.Model, "steady"], await TextsAsync(page, "#models tbody th"));
        Assert.Equal(["Night of 2025-03-10"], await TextsAsync(page, ".notice small"));

        // 60% of the demand rose from 10 to 60, and 1% from 10 to 100.
        await FollowAsync(page, "What got worse");
        Assert.Equal(
            [$"{Fleet.Group} 10.0 60.7 61.0% 61.0% +30.9", "food 10.0 6.28 39.0% 39.0% −1.45"],
            await TextsAsync(page, "#groups tbody tr")
        );
        await FollowAsync(page, Fleet.Group);
        Assert.Equal(
            [$"{Fleet.Product} 10.0 60.0 60.0% 60.0% +30.0", "rare 10.0 100 1.0% 1.0% +0.900"],
            await TextsAsync(page, "#products tbody tr")
        );

        await FollowAsync(page, Fleet.Product);
        Assert.Equal([$"2025-03-10 {Fleet.Model}"], await TextsAsync(page, "#map h2"));
        Assert.Equal(["Forecast", "Plan", "Actual"], await TextsAsync(page, "#map figcaption strong"));
        Assert.Equal(Enumerable.Repeat("10.0", 9).Prepend("60.0"), await TextsAsync(page, "#cells tbody td:first-of-type"));

        await FollowAsync(page, "Sign out");
        Assert.Equal(HttpStatusCode.Unauthorized, (await page.GoToAsync($"{fleet.Site.Url}/runs")).Status);
    }

    [Theory]
    [InlineData(1280)]
    [InlineData(360)]
    public async Task Every_page_fits_the_screen_loads_nothing_else_and_keeps_text_as_text(int width)
    {
        var page = await browser.NewTabAsync(width);
        await page.GoToAsync($"{fleet.Site.Url}/runs");
        await SignInAsync(page, Fleet.Key);
        Assert.Equal(["Runs"], await TextsAsync(page, "h1"));
        var noise = new ConcurrentQueue<string>();
        page.Console += (_, logged) => noise.Enqueue(logged.Message.Text);
        page.Request += (_, sent) =>
        {
            if (!sent.Request.IsNavigationRequest && !sent.Request.Url.StartsWith("data:", StringComparison.Ordinal))
            {
                noise.Enqueue(sent.Request.Url);
            }
        };
        string[] paths =
        [
            .. fleet.Site.PagePaths().Select(path => path.Replace("{name}", "shops").Replace("{run}", "shops@latest")),
            $"/scorecards/shops/product?id={Uri.EscapeDataString(Fleet.Product)}",
            $"/scorecards/shops/product?id={Fleet.Wordy}",
            $"/runs?scorecard={Uri.EscapeDataString("<b>nobody</b>")}",
            "/scorecards/shops/product?id=r",
            $"/scorecards/shops/worse?group={Uri.EscapeDataString(Fleet.Group)}",
            "/scorecards/broken",
            "/scorecards/broken/worse",
            "/runs/broken@latest",
        ];

        foreach (var path in paths)
        {
            Assert.Equal((path, HttpStatusCode.OK), (path, (await page.GoToAsync(fleet.Site.Url + path)).Status));
            Assert.Empty(await TextsAsync(page, "b, u, img, script"));
            Assert.Single(await TextsAsync(page, "h1"));
            await Browser.AssertFitsAsync(page, width);
        }

        Assert.Empty(noise);
    }

    private static Task<string[]> TextsAsync(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string[]>(
            "s => [...document.querySelectorAll(s)].map(e => e.textContent.replace(/\\s+/g, ' ').trim())",
            selector
        );

    private static async Task SignInAsync(IPage page, string key)
    {
        await page.WaitForFunctionAsync("() => document.activeElement.name === 'key'");
        await page.Keyboard.TypeAsync(key);
        await EnterAsync(page);
    }

    private static async Task FollowAsync(IPage page, string text)
    {
        for (var presses = 0; !(await TextsAsync(page, ":focus")).Contains(text); presses++)
        {
            Assert.True(presses < 60, $"The tab key does not reach '{text}' on {page.Url}.");
            await page.Keyboard.PressAsync("Tab");
        }

        Assert.Equal("solid", await page.EvaluateExpressionAsync<string>("getComputedStyle(document.activeElement).outlineStyle"));
        await EnterAsync(page);
    }

    private static Task EnterAsync(IPage page) => Task.WhenAll(page.WaitForNavigationAsync(), page.Keyboard.PressAsync("Enter"));
}
