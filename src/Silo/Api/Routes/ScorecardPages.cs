using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports.Findings;
using GotEval.Reports.Site;
using GotEval.Silo.Api.Requests;
using GotEval.Silo.Api.Responses;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace GotEval.Silo.Api.Routes;

/// <summary>The pages of scorecards.</summary>
internal static class ScorecardPages
{
    private const int AlertsOnPage = 50;

    public static void MapOn(RouteGroupBuilder pages)
    {
        pages.MapGet(Links.Home, OverviewAsync);
        var cards = pages.MapGroup(Links.Scorecards);
        cards.MapGet("", OverviewAsync);
        cards.MapGet("/{name}", TrendAsync);
        cards.MapGet("/{name}/worse", WorseAsync);
        cards.MapGet("/{name}/product", ProductAsync);
        cards.MapGet("/{name}/alerts", AlertsAsync);
        cards.MapGet("/{name}/corrections", CorrectionsAsync);
        cards.MapGet("/{name}/report", ReportAsync);
    }

    private static async Task<IResult> OverviewAsync(EvaluationClient client, CancellationToken aborted) =>
        Pages.Of<OverviewPage>([await Overview.ReadAsync(client, aborted), await KeptRuns.ReadAsync(client, aborted)]);

    private static Task<IResult> TrendAsync([AsParameters] ScorecardPageQuery query) =>
        query.ShowAsync(new(Tabs.Trend), async page => page.Of<TrendPage>(await TrendView.ReadAsync(page.View, query.Aborted)));

    private static Task<IResult> WorseAsync([AsParameters] ScorecardPageQuery query, string? group, string? list) =>
        query.ShowAsync(new(Tabs.Worse) { Group = group }, async page =>
            page.Of<WorsePage>(await WorseView.ReadAsync(page.View, new(group, list, query.Page ?? 1), query.Aborted))
        );

    /// <summary>A text that can mean only one product opens it. Any other gives the products that it may mean.</summary>
    private static Task<IResult> ProductAsync([AsParameters] ScorecardPageQuery query, string? id, bool? all, string? until)
    {
        var text = Selection.Given(id)?.Trim();
        return query.ShowAsync(new(Tabs.Product) { Product = text }, async page =>
        {
            if (await OpenAsync(page, text) is { } exact)
            {
                return exact;
            }

            var search = await ProductSearchView.ReadAsync(page.View, text, Selection.Given(until), query.Page ?? 1, query.Aborted);
            var isInVain = search is { Text: not null, Page.Total: 0 };
            return await OpenAsync(page, search.Meant)
                ?? page.Of<ProductSearchPage>(search, isInVain ? StatusCodes.Status404NotFound : StatusCodes.Status200OK);
        });

        async Task<IResult?> OpenAsync(ScorecardPage page, string? product) =>
            all != true && product is not null && await ProductView.ReadAsync(query.Client, page.View, product, query.Aborted) is { } view
                ? page.Of<ProductPage>(view)
                : null;
    }

    private static Task<IResult> AlertsAsync([AsParameters] ScorecardPageQuery query) =>
        query.ShowAsync(new(Tabs.Alerts), page =>
            Task.FromResult(page.Of<AlertsPage>(new Paged<Alert>([.. page.View.Alerts], query.Page ?? 1, AlertsOnPage)))
        );

    private static Task<IResult> CorrectionsAsync([AsParameters] ScorecardPageQuery query, string? id) =>
        query.ShowAsync(new(Tabs.Corrections), async page =>
            page.Of<CorrectionsPage>(await CorrectionList.ReadAsync(page.View.Card, Selection.Given(id), query.Page ?? 1, query.Aborted))
        );

    private static Task<IResult> ReportAsync([AsParameters] ScorecardPageQuery query, string? baseline) =>
        query.ShowAsync(new(Tabs.Trend), async page =>
        {
            var (card, chosen) = (page.View.Card, page.View.Selection);
            var results = await card.ReadResultsAsync(card.ResolveRange(chosen.From, chosen.To), query.Aborted);
            var place = new ReportPlace(Links.Home, Links.Scorecard(card.Info.Name).With(chosen), card.Info.Name);
            return Pages.Of(visit => place.RenderAsync(visit, results, new ReportOptions(baseline, chosen.Model), query.Aborted));
        });
}
