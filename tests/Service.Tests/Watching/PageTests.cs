using System.Collections.Concurrent;
using GotEval.Storage.Blobs;

namespace GotEval.Service.Tests;

[Collection<FleetTests>]
public sealed class PageTests(Fleet fleet)
{
    [Fact]
    public async Task The_trend_the_first_page_and_the_metrics_read_only_aggregates()
    {
        var (store, reads) = (new SwitchedStore(), new ConcurrentQueue<string>());
        await using var site = await Site.StartAsync(configure: store.AddTo);
        for (var night = 0; night < 3; night++)
        {
            await site.FinishAsync(new Submission(Towns.Input([10 + night, 20 + night], Fleet.Day(night))) { Scorecard = "shops" });
        }

        store.Before = operation =>
        {
            reads.Enqueue(operation);
            return Task.CompletedTask;
        };

        Assert.Contains("The forecast 16.0", await TextAsync(site.Caller(), "/scorecards/shops"));
        Assert.Equal(3, ReadsOf(Layout.Sheets));
        Assert.Contains("The forecast 15.5 17.0", await TextAsync(site.Caller(), "/"));
        (await site.Caller().GetAsync("/metrics")).Expect(200);
        Assert.Equal(0, new[] { Layout.Scores, Layout.Results, Layout.Inputs, Layout.Products, Layout.Corrections }.Sum(ReadsOf));

        // The same count does see a page that needs the cells.
        await TextAsync(site.Caller(), "/scorecards/shops/worse");
        Assert.Equal(3, ReadsOf(Layout.Scores));

        int ReadsOf(string kind) => reads.Count(operation => operation.StartsWith($"read {kind}", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("/scorecards/shops?from=2025-03-09&to=&horizon=", 200, "Models 2025-03-09 to 2025-03-10")]
    [InlineData("/scorecards/shops?last=7", 200, "Models 2025-03-04 to 2025-03-10")]
    [InlineData("/scorecards/shops?from=2026-01", 200, "There are no scores in that range")]
    [InlineData("/scorecards/shops?from=soon", 400, "Write it like")]
    [InlineData("/scorecards/shops/worse?span=7", 200, "in 2025-03-04 to 2025-03-10, against 9.97 cost units in the 3 periods before")]
    [InlineData("/scorecards/shops/worse?model=steady", 200, "No product added to the score")]
    [InlineData("/scorecards/shops/worse?period=2025-03-01", 200, "nothing to compare yet")]
    [InlineData("/scorecards/shops/worse?period=2024-01", 404, "They start in 2025-03-01")]
    [InlineData("/scorecards/shops/product?id=tea&period=2025-03-01&model=steady", 200, "2025-03-01 steady GOT 19.0")]
    [InlineData("/scorecards/shops/product?id=coffee", 404, "no product with “coffee” in its id in 2025-03-01 to 2025-03-10")]
    [InlineData("/scorecards/shops/corrections", 200, "tea 2025-03-01 a actual 100 → 99")]
    [InlineData("/scorecards/shops/report?to=2025-03-09", 200, "9 periods")]
    [InlineData("/scorecards/shops/worse?model=stedy", 404, "no such model")]
    [InlineData("/scorecards/shops?from=<b>soon", 400, "<b>soon")]
    [InlineData("/scorecards/nobody", 404, "nobody")]
    [InlineData("/runs?scorecard=shops", 200, "Correction of shops")]
    [InlineData("/runs?state=failed", 200, "Failed broken")]
    [InlineData("/runs/shops@latest", 200, "Worse than usual. Model")]
    public async Task A_page_shows_what_was_asked_for_or_says_why_not(string path, int status, string text) =>
        Assert.Contains(text, await TextAsync(fleet.Api, path, status));

    [Fact]
    public async Task Periods_with_other_settings_are_named_and_never_added_up_and_pruned_runs_keep_their_history()
    {
        await using var site = await Site.StartAsync();
        var api = site.Caller();
        Assert.Contains("No scorecards yet", await TextAsync(api, "/"));
        foreach (var (night, lambda) in new[] { 50, 50, 80 }.Index())
        {
            var input = Towns.Input([10 * (night + 1)], Fleet.Day(night));
            await site.FinishAsync(
                new Submission(input)
                {
                    Scorecard = "shops",
                    Settings = new() { Lambda = lambda },
                }
            );
        }

        await site.Client.PruneAsync(new PruneOptions { KeepLast = 1 });

        var trend = await TextAsync(api, "/scorecards/shops");
        Assert.Contains("2025-03-03 : lambda from 50 to 80", trend);
        Assert.Contains("Models 2025-03-03 Each", trend);
        Assert.Contains("nothing to compare yet", await TextAsync(api, "/scorecards/shops/worse"));
        var month = await Shown.OpenAsync(api, "/scorecards/shops?from=2025-03&to=2025-03");
        var download = await api.GetAsync(month.Links.Single(link => link.Text == "Scores as CSV").Href);
        Assert.Equal([10, 20, 30], CsvRow.Parse(download.Text).Select(row => Math.Round(row.Number("got"))));
        Assert.Contains("The files hold 2025-03-01 to 2025-03-03. Do not add up", month.Text);
        Assert.Contains("Report on 2025-03-03", month.Links.Select(link => link.Text));
        var product = await TextAsync(api, "/scorecards/shops/product?id=p0&period=2025-03-01");
        Assert.Contains("pruned with its run", product);
        Assert.Contains("2025-03-01 10.0 100", product);
        var bulk = await api.GetAsync("scorecards/shops/scores?format=csv");
        Assert.Equal([10, 20, 30], CsvRow.Parse(bulk.Text).Select(row => Math.Round(row.Number("got"))));
        Assert.Equal(["2025-03-03"], bulk.Headers.GetValues("GotEval-Settings-Changed"));
        var parquet = await ParquetFile.ReadAsync(await api.DownloadAsync("scorecards/shops/scores?format=parquet&to=2025-03-02"));
        Assert.Equal([10, 20], parquet.Scores.Select(score => Math.Round(score!.Value)));
    }

    [Fact]
    public async Task A_scorecards_scores_come_in_one_response_or_in_pages_with_its_corrections_in_them()
    {
        const string Scores = "scorecards/shops/scores?model=steady";
        var whole = (await fleet.Api.GetAsync($"{Scores}&format=csv&from=2025-03&to=2025-03-03")).Expect(200);
        var first = await fleet.Api.GetAsync($"{Scores}&to=2025-03-03&limit=7");
        var second = await fleet.Api.GetAsync(first.Headers.GetValues("Link").Single().Split('<', '>')[1]);

        Assert.Equal(12, CsvRow.Parse(whole.Text).Count);
        Assert.False(whole.Headers.Contains("GotEval-Settings-Changed"));
        Assert.Equal(CsvRow.Parse(whole.Text).Select(row => row["product"]), first.Column("product").Concat(second.Column("product")));
        Assert.Equal([19], (await fleet.Api.GetAsync($"{Scores}&product=tea&period=1 March 2025")).Numbers("got"));
        Assert.Empty(CsvRow.Parse((await fleet.Api.GetAsync("scorecards/broken/scores?format=csv")).Expect(200).Text));
        (await fleet.Api.GetAsync("scorecards/shops/scores?model=stedy")).ExpectProblem(404, "no such model");
        (await fleet.Api.GetAsync($"{Scores}&period=2025-04-01")).ExpectProblem(404, "no period");
    }

    private static async Task<string> TextAsync(Caller caller, string path, int status = 200) =>
        (await Shown.OpenAsync(caller, path, status)).Text;
}
