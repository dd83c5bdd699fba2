namespace GotEval.Service.Tests;

[Collection<BazaarTests>]
public sealed class ProductSearchTests(Bazaar bazaar)
{
    [Theory]
    [InlineData(Bazaar.Accented, Bazaar.Accented)]
    [InlineData("BRÛL", Bazaar.Accented)]
    [InlineData("e/bru\u0302le\u0301e", Bazaar.Accented)]
    [InlineData(" CRÈME\u00a0FRA ", "crème fraîche")]
    [InlineData("straße", "STRASSE")]
    [InlineData("ＰＯＴ", "teapot")]
    public async Task Part_of_an_id_in_any_case_and_form_opens_a_product_that_was_last_seen_long_ago(string typed, string product)
    {
        var page = await (await bazaar.OpenAsync("/scorecards/old/product")).SubmitAsync("id", typed);

        Assert.Equal(product, page.Fields["id"]);
        Assert.StartsWith("2025-03-03 m at horizon 1 GOT 10.0", page.Section("map").Text);
    }

    [Fact]
    public async Task Several_matches_are_listed_and_each_opens_where_it_has_scores()
    {
        var page = await bazaar.OpenAsync("/scorecards/old/product?id=cr%C3%88me&period=2025-05-09");

        Assert.Equal([$"{Bazaar.Accented} 2025-03-03 2025-03-03", "crème fraîche 2025-03-03 2025-03-03"], page.Rows("matches"));
        Assert.StartsWith("2025-03-03 m at horizon 1 GOT", (await page.FollowAsync("crème fraîche")).Section("map").Text);
    }

    [Fact]
    public async Task A_whole_id_opens_its_product_and_leads_to_those_like_it()
    {
        var page = await bazaar.OpenAsync("/scorecards/old/product?id=TEA");

        Assert.Equal("tea", page.Fields["id"]);
        Assert.Equal(
            ["tea", "teapot"],
            (await page.FollowAsync("Products with ids like this")).Section("matches").Links.Select(link => link.Text)
        );
    }

    [Theory]
    [InlineData("id=teapot&period=2025-05-09", 200, "no forecast of this product in 2025-05-09. It was last forecast in 2025-03-03")]
    [InlineData("id=unforecast", 200, "unforecast None: it has only actuals 2025-05-09")]
    [InlineData("id=coffee", 404, "no product with “coffee” in its id in 2025-03-01 to 2025-05-09")]
    public async Task A_product_with_nothing_to_show_says_why(string query, int status, string text) =>
        Assert.Contains(text, (await bazaar.OpenAsync($"/scorecards/old/product?{query}", status)).Text);

    [Fact]
    public async Task A_search_that_stops_short_says_where_and_goes_on_from_there()
    {
        var card = await bazaar.Site.Client.Scorecards.OpenAsync("old");
        var contents = card.Contents;

        // Each late period has one product with a cell, and one without.
        var first = await new ProductSearch(contents, card.Periods) { MostCells = 20 }.FindAsync("pot", default);
        var rest = await bazaar.OpenAsync($"/scorecards/old/product?id=pot&all=true&until={first.Next}");

        Assert.Equal((0, 10, card.Periods[^11]), (first.Found.Count, first.Searched.Count, first.Next));
        Assert.Contains($"1 product with “pot” in 2025-03-01 to {first.Next}", rest.Text);
    }
}
