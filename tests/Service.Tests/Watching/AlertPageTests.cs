using GotEval.Reports.Site;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Service.Tests;

public sealed class AlertPageTests
{
    private const string Remedy = "Send the rows with `goteval correct shops`.";

    private static readonly Market Shops = new(_ => [new("tea", "food")], (day, _, _) => day == 8 ? 80 : 10)
    {
        Series = [new("m", "1"), new("m", "2")],
    };

    [Fact]
    public async Task After_a_prune_no_link_is_dead_and_an_old_alert_still_leads_to_its_cause()
    {
        await using var site = await Site.StartAsync();
        var api = site.Caller();
        await site.FinishAsync(Shops.On("shops", Enumerable.Range(0, 8)));
        await site.FinishAsync(Shops.On("shops", 8));
        var alerted = (await site.Client.ResolveAsync("latest")).Id;
        await site.FinishAsync(Shops.On("shops", 9));
        foreach (var day in new[] { 0, 9 })
        {
            var rows = Towns.Source($"product,period,locale,actual\ntea,{Fleet.Day(day)},a,99\n");
            await site.Client.WaitAsync((await site.Client.Scorecards.CorrectAsync("shops", new Correction { Actuals = rows })).Id);
        }

        await site.Client.PruneAsync(new PruneOptions { KeepLast = 1 });

        var (seen, next) = (new HashSet<string> { "/" }, new Queue<string>(["/"]));
        while (next.TryDequeue(out var path))
        {
            // One link of each kind, since the choices that links hand on multiply them.
            var links = (await Shown.OpenAsync(api, path)).Links.Select(link => link.Href.Split('#')[0]);
            foreach (var href in links.Where(href => href.StartsWith('/') && !href.StartsWith("/api", StringComparison.Ordinal)))
            {
                if (seen.Add(href.Split('?')[0] + (href.Contains("id=") ? "?id" : "")))
                {
                    next.Enqueue(href);
                }
            }
        }

        Assert.Superset(new HashSet<string> { "/scorecards/shops/corrections", "/scorecards/shops/product?id", "/runs" }, seen);
        Assert.DoesNotContain($"/runs/{alerted}", seen);
        var worse = await (await Shown.OpenAsync(api, "/scorecards/shops/alerts")).FollowAsync("What got worse");
        Assert.Contains("scored 80.0 cost units in 2025-03-09, against 10.0", worse.Text);
        Assert.Contains("may have been pruned", (await Shown.OpenAsync(api, $"/runs/{alerted}", 404)).Text);
    }

    [Fact]
    public async Task No_page_and_no_error_shows_the_servers_folder()
    {
        var store = new SwitchedStore();
        await using var site = await Site.StartAsync(configure: store.AddTo);
        var api = site.Caller();
        foreach (var path in new[] { "runs/latest", "runs/20200101-000000-00000000", "runs/nobody@latest", "scorecards/nobody" })
        {
            foreach (var reply in new[] { await api.GetAsync(path), await api.GetAsync($"/{path}") })
            {
                Assert.DoesNotContain(site.Store, reply.Expect(404).Text);
            }
        }

        (await api.GetAsync("scorecards/nobody")).ExpectProblem(404, "no scorecard \"nobody\" in the store. ");

        await site.FinishAsync(Shops.On("shops", 0));
        store.Before = operation =>
            operation.StartsWith($"read {Layout.Scorecards}", StringComparison.Ordinal)
                ? throw new StoreException($"Could not read it in the store {site.Store}: '{site.Store}/scorecards/shops' is locked.")
                : Task.CompletedTask;
        const string Hidden = "Could not read it in the store: 'scorecards/shops' is locked.";
        Assert.Contains(Hidden, (await Shown.OpenAsync(api, "/")).Text);
        Assert.Contains(Hidden, (await Shown.OpenAsync(api, "/scorecards/shops", 500)).Text);
        Assert.Equal([Hidden], (await api.GetAsync("scorecards")).Column("error"));
        (await api.GetAsync("scorecards/shops")).ExpectProblem(500, Hidden);
    }

    [Fact]
    public async Task Dozens_of_standing_alerts_fold_away_and_each_has_its_night_its_remedy_and_its_own_link()
    {
        await using var site = await Site.StartAsync();
        await site.FinishAsync(Shops.On("shops", 0, 1, 2));
        var kinds = Enum.GetValues<AlertKind>();
        var standing = Enumerable.Range(0, 60).Select(night => AlertOf(kinds[night % kinds.Length], 60 - night)).ToList();
        var view = await ViewAsync(site, standing, []);

        var first = await RenderAsync<OverviewPage>(site, new Overview([new(view.Card.Info, view, null)]));

        var (all, folded) = (first.All("<p class=\"notice.*?</p>"), first.All("<details.*?</details>").Single());
        Assert.Equal((60, 57), (all.Count, folded.All("<p class=\"notice").Count));
        Assert.All(all.Zip(standing), one =>
            Assert.EndsWith($"goteval correct shops . Night of {Period.Of(one.Second.Date)}", one.First.Text)
        );
        Assert.Equal(
            ["Few actuals", "Above threshold", "Worse than usual", "Few forecasts"],
            all.Take(kinds.Length).Where(notice => notice.Links.Count > 0).Select(notice => notice.Text.Split('.')[0])
        );
        Assert.Equal(["/scorecards/shops/worse?model=m&horizon=2&period=2025-03-02"], folded.Links.Select(link => link.Href).Distinct());
        Assert.Contains("Few forecasts Missing period Rows left out", first.All("<h2.*?</h2>").Single().Text);
    }

    [Fact]
    public async Task A_past_alert_has_its_link_and_no_remedy_and_a_standing_one_its_current_figures()
    {
        await using var site = await Site.StartAsync();
        await site.FinishAsync(Shops.On("shops", 0, 1, 2));
        var (stands, past) = (AlertOf(AlertKind.WorseThanUsual, 1), AlertOf(AlertKind.FewForecasts, 2));
        var forgotten = AlertOf(AlertKind.AboveThreshold, 0) with { Model = "removed" };
        var view = await ViewAsync(site, [stands with { Message = "Now." }], [forgotten, stands, past]);

        var page = await RenderAsync<AlertsPage>(site, view, new Paged<Alert>([.. view.Alerts], 1, 50));

        Assert.Equal(
            [
                "2025-03-02 Worse than usual Stands Now. What got worse Send the rows with goteval correct shops .",
                "2025-03-03 Few forecasts Past Then. What got worse",
                "2025-03-01 Above threshold Past Then.",
            ],
            page.Rows("alerts")
        );
    }

    [Fact]
    public async Task A_merge_is_no_correction_and_a_missing_last_day_is_a_gap()
    {
        await using var site = await Site.StartAsync();
        await site.FinishAsync(Shops.On("shops", 0, 1, 2));
        var view = await ViewAsync(site, [AlertOf(AlertKind.MissingPeriod, 4) with { Period = new("2025-03-04") }], []);
        var trend = await TrendView.ReadAsync(view, default);

        var page = await RenderAsync<TrendPage>(site, view, trend);

        Assert.Equal(["2025-03-01", "2025-03-02", "2025-03-03", "2025-03-04"], trend.Trend.Chart!.Chart.Labels);
        Assert.Null(trend.Trend.Chart.Chart.Lines.Single()[^1]);
        Assert.Contains("The night of 2025-03-03 completed", page.Text);
        Assert.DoesNotContain("correct", page.Section("nights").Text);
    }

    private static Alert AlertOf(AlertKind kind, int night) =>
        new($"id{night}", kind, "Then.")
        {
            Date = new DateOnly(2025, 3, 1).AddDays(night),
            Period = new("2025-03-02"),
            Model = "m",
            Horizon = "2",
            Remedy = Remedy,
        };

    /// <summary>The stored scorecard, as if its one night had been a merge that raised some alerts, and these stood now.</summary>
    private static async Task<ScorecardView> ViewAsync(Site site, IReadOnlyList<Alert> standing, IReadOnlyList<Alert> raised)
    {
        var view = await ScorecardView.OpenAsync(site.Client, "shops", default);
        var stored = (await new ScorecardStore(site.Client.Backend.Blobs).FindAsync("shops", default))!;
        var night = stored.Nights[^1] with { Alerts = raised, Merged = true, Origin = RunId.Parse("20250101-000000-00000000") };
        var info = view.Card.Info with { Alerts = standing, LastNight = night };
        return view with { Card = new Scorecard(site.Client.Backend, stored with { Nights = [night] }, info) };
    }

    private static async Task<Shown> RenderAsync<TPage>(Site site, params object[] contents)
        where TPage : Microsoft.AspNetCore.Components.IComponent =>
        new(
            site.Caller(),
            await new Visit(TimeProvider.System.GetUtcNow(), false, message => message).RenderAsync<TPage>([new KeptRuns([]), .. contents])
        );
}
