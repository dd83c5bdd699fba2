using System.Web;

namespace GotEval.Service.Tests;

[Collection<BazaarTests>]
public sealed class SelectionTests(Bazaar bazaar)
{
    private static readonly string Chosen = $"model={Uri.EscapeDataString(Bazaar.Alerted)}&horizon=2&period=2025-03-08";

    [Theory]
    [InlineData("?last=7&", true)]
    [InlineData("/worse?", true)]
    [InlineData("/worse?group=food&", true)]
    [InlineData("/product?", true)]
    [InlineData("/product?id=p03&", true)]
    [InlineData("/product?id=P0&", true)]
    [InlineData("/alerts?", false)]
    [InlineData("/corrections?", false)]
    [InlineData("/report?", false)]
    public async Task Model_horizon_and_period_survive_every_link_and_form(string path, bool hasForm)
    {
        var page = await bazaar.OpenAsync($"/scorecards/many{path}{Chosen}");

        // An alert's link is about the alert.
        var links = page.Links.Where(link =>
            link.Href.StartsWith("/scorecards/", StringComparison.Ordinal) && link.Text != "What got worse"
        );
        Assert.NotEmpty(links);
        foreach (var (text, href) in links)
        {
            var query = HttpUtility.ParseQueryString(new Uri(bazaar.Site.Url + href).Query);
            var period =
                text.StartsWith("2025-", StringComparison.Ordinal) ? text
                : text == Bazaar.Alerted ? "2025-03-10"
                : "2025-03-08";
            Assert.Equal((href, Bazaar.Alerted, "2", period), (href, query["model"], query["horizon"], query["period"]));
        }

        Assert.Equal(
            hasForm ? (Bazaar.Alerted, "2", "2025-03-08") : default,
            (page.Fields.GetValueOrDefault("model"), page.Fields.GetValueOrDefault("horizon"), page.Fields.GetValueOrDefault("period"))
        );
    }

    [Fact]
    public async Task The_alerted_one_of_nine_models_is_shown_and_every_model_keeps_its_own_pen()
    {
        var pens = new HashSet<(string Model, string Pen)>();
        foreach (var path in new[] { "", "?horizon=1", $"?{Chosen}", "?model=m7", "/product?id=p03&model=m8", $"/product?id=p03&{Chosen}" })
        {
            var page = await bazaar.OpenAsync($"/scorecards/many{path}");
            foreach (var entry in page.All("<span class=\"glyph\".*?</(li|th)>"))
            {
                pens.Add((entry.Text[2..], $"{entry.All("(?<=color:)[^\"]*")[0].Html} {entry.Text[0]}"));
            }
        }

        Assert.Equal((9, 9, 9), (pens.Count, pens.DistinctBy(one => one.Model).Count(), pens.DistinctBy(one => one.Pen).Count()));
        var card = (await bazaar.OpenAsync("/"))
            .All("<article.*?</article>")
            .Single(card => card.Text.StartsWith("many", StringComparison.Ordinal));
        Assert.Contains($"{Bazaar.Alerted} 55.0 70.0", card.Text);
        Assert.Contains("6 of 9 models", card.Text);
        Assert.Contains(Bazaar.Alerted, (await bazaar.OpenAsync("/scorecards/many")).All("<ul class=\"legend\".*?</ul>").Single().Text);
    }

    [Theory]
    [InlineData("?", "from")]
    [InlineData("?", "to")]
    [InlineData("/worse?group=food&", "period")]
    [InlineData("/product?id=p03&", "period")]
    [InlineData("/product?id=P0&", "period")]
    public async Task A_mistyped_date_keeps_the_form_as_it_was_filled_in(string path, string field)
    {
        var page = await bazaar.OpenAsync($"/scorecards/many{path}{Chosen}");

        var refused = await page.SubmitAsync(field, "2025-13-45", 400);

        Assert.Contains("Write it like", refused.Text);
        Assert.Equal(new Dictionary<string, string>(page.Fields) { [field] = "2025-13-45" }, refused.Fields);
        await refused.SubmitAsync(field, "2025-03-09");
        await refused.FollowAsync("Got worse");
    }

    [Theory]
    [InlineData("?model=m0", "no such model as \"m0\". It has \"m1\"")]
    [InlineData("?horizon=3", "no such horizon")]
    [InlineData("/worse?horizon=3", "no such horizon")]
    [InlineData("/worse?group=fod", "no group \"fod\". They have")]
    [InlineData("/product?id=p03&model=m0", "no such model")]
    [InlineData("/product?id=p03&horizon=3", "no such horizon")]
    [InlineData("/alerts?model=m0", "no such model")]
    [InlineData("/corrections?model=m0", "no such model")]
    [InlineData("/report?model=m0", "no such model")]
    public async Task A_misspelt_model_horizon_or_group_never_passes_for_one_with_nothing_wrong(string path, string reason) =>
        Assert.Contains(reason, (await bazaar.OpenAsync($"/scorecards/many{path}", 404)).Text);

    [Theory]
    [InlineData("periods")]
    [InlineData("groups")]
    [InlineData("scores")]
    public async Task Nor_does_it_in_the_api(string table)
    {
        var api = bazaar.Site.Caller();

        (await api.GetAsync($"scorecards/many/{table}?model=m0")).ExpectProblem(404, "no such model");
        (await api.GetAsync($"scorecards/many/{table}?model=m1&horizon=3")).ExpectProblem(404, "no such model");
        Assert.Equal(["m1"], (await api.GetAsync($"scorecards/many/{table}?model=m1&horizon=2")).Column("model").Distinct());
    }

    [Fact]
    public async Task A_period_with_no_scores_is_never_passed_off_as_another() =>
        Assert.Contains("no scores for 2025-03-05", (await bazaar.OpenAsync("/scorecards/many/worse?period=2025-03-05")).Text);
}
