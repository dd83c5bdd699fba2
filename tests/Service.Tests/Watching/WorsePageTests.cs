using GotEval.Reports.Analysis;

namespace GotEval.Service.Tests;

[Collection<BazaarTests>]
public sealed class WorsePageTests(Bazaar bazaar)
{
    [Fact]
    public async Task An_alert_leads_to_its_horizon_through_a_group_and_past_the_first_25_products_to_the_map()
    {
        var worse = await (await bazaar.OpenAsync("/scorecards/many")).FollowAsync("What got worse");

        Assert.Contains($"{Bazaar.Alerted} at horizon 2 scored 50.0 cost units in 2025-03-10, against 20.0", worse.Text);
        Assert.Equal([$"{Bazaar.Group} 20.0 60.0 75.0% 75.0% +30.0", "food 20.0 20.0 25.0% 25.0% 0"], worse.Rows("groups"));
        Assert.Contains("No product added to the score", (await worse.FollowAsync("food")).Text);

        var group = await worse.FollowAsync(Bazaar.Group);
        var rest = await group.FollowAsync("Next →");
        Assert.Equal(
            Enumerable.Range(0, 30).Select(product => $"p{product:00} 20.0 60.0 2.5% 2.5% +1.00"),
            [.. group.Rows("products"), .. rest.Rows("products")]
        );
        Assert.Contains("This group scored 60.0", rest.Text);
        Assert.StartsWith($"2025-03-10 {Bazaar.Alerted} at horizon 2 GOT 60.0", (await rest.FollowAsync("p29")).Section("map").Text);
    }

    [Fact]
    public async Task New_and_lost_products_are_named_and_the_parts_add_up_to_the_change()
    {
        var page = await bazaar.OpenAsync("/scorecards/churn/worse?model=m");

        // Before, 300 units scored 4 and 900 scored 10. Now 100 score 10, 100 score 14 and 200 score 90, of 1,300.
        Assert.Contains("scored 51.0 cost units in 2025-03-10, against 8.50", page.Text);
        Assert.Contains("cover 30.8% of the demand, against 100.0%", page.Text);
        Assert.Equal(
            [
                "Scores that rose 1 +1.00",
                "Scores that stayed 1 0",
                "New: scored only now 1 +40.0",
                "Lost: demand, but no score now 3 +1.50",
                "No demand on record now 1 0",
                "The whole change +42.5",
            ],
            page.Rows("change")
        );
        Assert.Equal(
            ["novel New – 90.0 0.0% 50.0% +40.0", "dropped Lost 4.00 – 25.0% 0.0% +1.50", "rising 10.0 14.0 8.3% 25.0% +1.00"],
            page.Rows("products")
        );
        Assert.Equal(
            [
                "orphan Lost no forecast 100.0% 0.0% 30.8%",
                "dropped Lost no forecast 100.0% 0.0% 23.1%",
                "zeroed Lost forecast as all zero 100.0% 0.0% 15.4%",
            ],
            page.Rows("lost-products")
        );
        Assert.Equal(["garden", "tools", "toys"], page.Section("lost-groups").Links.Select(link => link.Text));
        Assert.StartsWith("unsold no ", Assert.Single(page.Rows("products-without-demand")));
        var toys = await page.FollowAsync("toys");
        Assert.Contains("This group has no score , against 10.0", toys.Text);
        Assert.Equal(["zeroed"], toys.Section("lost-products").Links.Select(link => link.Text));
    }

    [Fact]
    public async Task A_lost_product_never_shows_another_models_map_or_another_days()
    {
        var product = await (await bazaar.OpenAsync("/scorecards/churn/worse?model=m")).FollowAsync("dropped");

        Assert.Contains("m at horizon 1 has no forecast of this product in 2025-03-10", product.Section("map").Text);
        Assert.Empty(product.Section("map").All("<figure"));
        Assert.StartsWith("2025-03-10 other at horizon 1 GOT 4.00", (await product.FollowAsync("other at horizon 1")).Section("map").Text);
    }

    [Fact]
    public async Task The_pages_count_unforecast_demand_in_the_coverage()
    {
        var trend = await bazaar.OpenAsync("/scorecards/churn?from=2025-03-10");

        Assert.Equal(["■ other 8.00 69.2%", "● m 51.0 30.8%"], trend.Rows("latest"));
        Assert.Contains("has a score: m 30.8%, other 69.2%.", trend.Section("models").Text);
        Assert.Contains("m 8.50 51.0 30.8%", (await bazaar.OpenAsync("/")).Text);
        Assert.Contains("has a score: m 30.8%, other 69.2%.", (await bazaar.OpenAsync("/runs/churn@latest")).Text);
    }

    [Fact]
    public async Task Each_night_keeps_its_own_weights_so_the_page_agrees_with_the_trend()
    {
        await using var site = await Site.StartAsync();
        var market = new Market(
            day => [new("easy", "g"), new("hard", "g", Weight: day == 0 ? 1 : 3)],
            (_, _, id) => id == "easy" ? 10 : 50
        );
        await site.FinishAsync(market.On("prices", 0));
        await site.FinishAsync(market.On("prices", 1));

        var page = await Shown.OpenAsync(site.Caller(), "/scorecards/prices/worse");

        Assert.Equal([30, 40], (await site.Caller().GetAsync("scorecards/prices/periods")).Numbers("got_weighted"));
        Assert.Contains("scored 40.0 cost units in 2025-03-02, against 30.0", page.Text);
        Assert.Equal(["Scores that stayed 2 0", "Demand moved between products 2 +10.0", "The whole change +10.0"], page.Rows("change"));
    }

    [Fact]
    public async Task Few_actuals_lead_first_to_the_groups_and_products_whose_actuals_are_gone()
    {
        await using var site = await Site.StartAsync();
        var market = new Market(
            day => Enumerable.Range(0, 10).Select(id => new Sale($"p{id}", id < 3 ? "kept" : "cut", day == 5 && id >= 3 ? null : 100)),
            (day, _, _) => day == 5 ? 11 : 10
        );
        await site.FinishAsync(market.On("shops", 0, 1, 2, 3, 4));
        await site.FinishAsync(market.On("shops", 5));

        var page = await (await Shown.OpenAsync(site.Caller(), "/")).FollowAsync("What got worse");

        Assert.Contains("Few actuals.", page.Text);
        Assert.Equal(["Groups with no demand now", "Products with no demand now"], page.All("<h2.*?</h2>")[1..3].Select(one => one.Text));
        Assert.Matches("^cut no .* 10.0 70.0%$", Assert.Single(page.Rows("groups-without-demand")));
        Assert.Equal(7, page.Rows("products-without-demand").Count);
    }

    [Fact]
    public async Task A_model_that_stops_has_no_score_and_no_coverage_and_all_its_products_are_lost()
    {
        await using var site = await Site.StartAsync();
        var market = new Market(_ => [new("tea", "food")], (day, series, _) => day == 2 && series.Model == "m" ? null : 10)
        {
            Series = [new("m", "1"), new("other", "1")],
        };
        await site.FinishAsync(market.On("shops", 0, 1, 2));
        var trend = await Shown.OpenAsync(site.Caller(), "/scorecards/shops?model=m");

        var page = await trend.FollowAsync("m");

        Assert.Equal(["● m 10.0 – 0.0%"], trend.Rows("latest"));
        Assert.Contains("2025-03-03", trend.All("<div class=\"wide\".*?</div>").Single().Text);
        Assert.Contains("m at horizon 1 has no score in 2025-03-03, against 10.0", page.Text);
        Assert.Equal(["tea Lost no forecast 100.0% 0.0% 100.0%"], page.Rows("lost-products"));
    }

    [Fact]
    public void The_parts_add_up_to_the_change_however_products_come_and_go()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 500; trial++)
        {
            var (change, scored) = (new ScoreChange(), new List<(bool IsRecent, double Score, double Units)>());
            foreach (var isRecent in new[] { false, true })
            {
                for (var cell = random.Next(1, 8); cell > 0; cell--)
                {
                    var (score, units, isScored) = (100 * random.NextDouble(), random.Next(1, 50), cell == 1 || random.Next(3) > 0);
                    change.Add(
                        new($"p{random.Next(6)}", new("1"), isScored ? CellStatus.Scored : null, score, isScored ? units : 0, units),
                        isRecent
                    );
                    scored.Add((isRecent, score, isScored ? units : 0));
                }
            }

            Assert.Equal(Mean(true) - Mean(false), change.ByProduct().Sum(part => part.Added), 1e-8);

            double Mean(bool isRecent) =>
                scored.Where(one => one.IsRecent == isRecent).Sum(one => one.Score * one.Units)
                / scored.Where(one => one.IsRecent == isRecent).Sum(one => one.Units);
        }
    }
}
