using GotEval.Input.Periods;
using PuppeteerSharp;

namespace GotEval.Reports.Tests;

/// <summary>The installed Chromium, headless and unable to reach any host but loopback. It is never downloaded.</summary>
public sealed class Browser : IAsyncDisposable
{
    private const int PatienceMs = 180_000;

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    private readonly ScratchFolder _files = new();
    private IBrowser? _browser;

    /// <summary>Opens a page from a file, as its reader would.</summary>
    /// <returns>The page, and all that it requested or logged.</returns>
    public async Task<(IPage Page, List<string> Noise)> OpenAsync(string html, int width)
    {
        var page = await (_browser ??= await LaunchAsync()).NewPageAsync();
        var (url, noise) = (new Uri(_files.Write($"{Guid.NewGuid():n}.html", html)).AbsoluteUri, new List<string>());
        page.Request += (_, sent) =>
            noise.AddRange(
                sent.Request.Url == url || sent.Request.Url.StartsWith("data:", StringComparison.Ordinal) ? [] : [sent.Request.Url]
            );
        page.Console += (_, logged) => noise.Add(logged.Message.Text);
        await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 800 });
        await page.GoToAsync(url, PatienceMs);
        return (page, noise);
    }

    /// <summary>A tab with cookies of its own, for a server's pages.</summary>
    public async Task<IPage> NewTabAsync(int width)
    {
        var page = await (await (_browser ??= await LaunchAsync()).CreateBrowserContextAsync()).NewPageAsync();
        page.DefaultNavigationTimeout = PatienceMs;
        await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 800 });
        return page;
    }

    /// <summary>The page does not scroll sideways, and no chart cuts off a label.</summary>
    public static async Task AssertFitsAsync(IPage page, int width)
    {
        Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 1, width);
        Assert.Empty(
            await page.EvaluateExpressionAsync<string[]>(
                """
                [...document.querySelectorAll('.picture text')].filter(text => {
                    const [inner, outer] = [text, text.closest('.picture')].map(e => e.getBoundingClientRect());
                    return inner.width > 0 && (inner.left < outer.left - 1 || inner.right > outer.right + 1);
                }).map(text => text.textContent)
                """
            )
        );
    }

    /// <summary>The words of ordinary length in tables that are split over lines.</summary>
    public static Task<string[]> BrokenWordsAsync(IPage page) =>
        page.EvaluateExpressionAsync<string[]>(
            """
            [...document.querySelectorAll('th, td')].flatMap(cell => [...cell.childNodes]).filter(node => node.nodeType === Node.TEXT_NODE)
                .flatMap(node => [...node.data.matchAll(/\b\w{2,16}\b/g)].filter(word => {
                    const range = new Range();
                    range.setStart(node, word.index);
                    range.setEnd(node, word.index + word[0].length);
                    return new Set([...range.getClientRects()].map(box => Math.round(box.top))).size > 1;
                }).map(word => word[0]))
            """
        );

    /// <summary>The texts, those of pictures too, that stand out from the page's background by less than 3 to 1.</summary>
    public static Task<string[]> FaintTextsAsync(IPage page) =>
        page.EvaluateExpressionAsync<string[]>(
            """
            (() => {
                const light = colour => colour.match(/[\d.]+/g).slice(0, 3).map(part => (part / 255) ** 2.2)
                    .reduce((sum, part, at) => sum + part * [0.2126, 0.7152, 0.0722][at], 0.05);
                const behind = e => [getComputedStyle(e).backgroundColor].find(colour => colour !== 'rgba(0, 0, 0, 0)') ?? behind(e.parentElement);
                return [...document.querySelectorAll('body *:not(style, title, .glyph)')]
                    .filter(e => e.getBoundingClientRect().width > 0 && [...e.childNodes].some(node => node.data?.trim()))
                    .filter(e => Math.abs(Math.log(light(getComputedStyle(e)[e.ownerSVGElement ? 'fill' : 'color']) / light(behind(e)))) < Math.log(3))
                    .map(e => e.textContent);
            })()
            """
        );

    public async ValueTask DisposeAsync()
    {
        if (_browser is not null)
        {
            await _browser.DisposeAsync();
        }

        _files.Dispose();
    }

    private static Task<IBrowser> LaunchAsync()
    {
        const string Absent = "Chromium is not on PATH. Install it, or set GOTEVAL_BROWSER to its path.";
        var path = Environment.GetEnvironmentVariable("GOTEVAL_BROWSER")
            ?? (Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator)
                .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
                .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null && Environment.GetEnvironmentVariable("CI") != "true", Absent);
        Assert.True(path is not null, Absent);

        // Chromium refuses to start its sandbox as root.
        string[] asRoot = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        return Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = path,
                Timeout = PatienceMs,
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
                    .. asRoot,
                ],
            }
        );
    }
}
