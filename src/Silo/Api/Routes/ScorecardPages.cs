using GotEval.Client;
using GotEval.Reports.Findings;
using GotEval.Reports.Site;
using GotEval.Silo.Api.Requests;
using GotEval.Silo.Api.Responses;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace GotEval.Silo.Api.Routes;

/// <summary>The pages of scorecards. A form sends its empty fields too, which count as not given.</summary>
internal static class ScorecardPages
{
    private const int LongestSpan = 100;

    public static void MapOn(RouteGroupBuilder pages)
    {
        pages.MapGet(Links.Home, OverviewAsync);
        var cards = pages.MapGroup(Links.Scorecards);
        cards.MapGet("", OverviewAsync);
        cards.MapGet("/{name}", TrendAsync);
        cards.MapGet("/{name}/worse", WorseAsync);
        cards.MapGet("/{name}/product", ProductAsync);
        cards.MapGet("/{name}/corrections", CorrectionsAsync);
        cards.MapGet("/{name}/report", ReportAsync);
    }

    private static async Task<IResult> OverviewAsync(EvaluationClient client, CancellationToken aborted) =>
        Pages.Of<OverviewPage>(await Overview.ReadAsync(client, aborted));

    private static async Task<IResult> TrendAsync(
        string name,
        int? last,
        string? from,
        string? to,
        string? horizon,
        EvaluationClient client,
        CancellationToken aborted
    )
    {
        int? count = from is null && to is null ? QueryValues.Count(nameof(last), last, TrendQuery.Usual, TrendQuery.All) : null;
        return Pages.Of<TrendPage>(await TrendView.ReadAsync(client, name, new(count, Given(from), Given(to), Given(horizon)), aborted));
    }

    private static async Task<IResult> WorseAsync(
        string name,
        string? model,
        string? period,
        int? span,
        EvaluationClient client,
        CancellationToken aborted
    )
    {
        var query = new WorseQuery(model, Given(period), QueryValues.Count(nameof(span), span, 1, LongestSpan));
        return Pages.Of<WorsePage>(await WorseView.ReadAsync(await client.Scorecards.OpenAsync(name, aborted), query, aborted));
    }

    private static async Task<IResult> ProductAsync(
        string name,
        string? id,
        string? model,
        string? horizon,
        string? period,
        EvaluationClient client,
        CancellationToken aborted
    )
    {
        var query = new ProductQuery(Given(id)?.Trim(), model, horizon, Given(period));
        var view = await ProductView.ReadAsync(client, await client.Scorecards.OpenAsync(name, aborted), query, aborted);
        return Pages.Of<ProductPage>(
            view,
            view is { Product: not null, Chosen: null } ? StatusCodes.Status404NotFound : StatusCodes.Status200OK
        );
    }

    private static async Task<IResult> CorrectionsAsync(string name, EvaluationClient client, CancellationToken aborted)
    {
        var card = await client.Scorecards.OpenAsync(name, aborted);
        return Pages.Of<CorrectionsPage>(new CorrectionList(card.Info, await card.ReadCorrectionsAsync(cancellationToken: aborted)));
    }

    private static async Task<IResult> ReportAsync(
        string name,
        string? from,
        string? to,
        string? baseline,
        string? model,
        EvaluationClient client,
        CancellationToken aborted
    )
    {
        var card = await client.Scorecards.OpenAsync(name, aborted);
        var results = await card.ReadResultsAsync(card.ResolveRange(from, to), aborted);
        var place = new ReportPlace(Links.Home, Links.Scorecard(card.Info.Name), card.Info.Name);
        return Pages.Of(visit => place.RenderAsync(visit, results, new ReportOptions(baseline, model), aborted));
    }

    private static string? Given(string? field) => string.IsNullOrWhiteSpace(field) ? null : field;
}
