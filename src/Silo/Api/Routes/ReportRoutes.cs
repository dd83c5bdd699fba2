using System.ComponentModel;
using GotEval.Client;
using GotEval.Reports.Findings;
using GotEval.Reports.Page;
using GotEval.Reports.Tables;
using GotEval.Silo.Api.Description;
using GotEval.Silo.Api.Requests;
using GotEval.Silo.Api.Responses;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace GotEval.Silo.Api.Routes;

/// <summary>
/// A completed run's report: the page, and the tables that <c>goteval report</c> writes. Each request reads all the run's plans.
/// </summary>
internal static class ReportRoutes
{
    private const string AboutBaseline = "The model that the others are measured against. The best unless given.";

    public static void MapOn(RouteGroupBuilder api)
    {
        var usual = new ReportTables("got");
        var report = api.MapGroup("/runs/{run}/report").WithTags("Reports");
        report
            .MapGet("", PageAsync)
            .Named("getReport", "The report as one self-contained page.")
            .Produces<string>(contentType: "text/html");
        report
            .MapGet("/comparison", ComparisonAsync)
            .Named("getComparison", "Each model's rank, and its difference from the baseline.")
            .ProducesTable(() => usual.Comparison([]));
        report
            .MapGet("/locales", ([AsParameters] ResultQuery query) => TableAsync(query, null, read => read.LocaleTable(query.Matches)))
            .Named("getLocaleCosts", "Each locale's surplus, deficit and share of the cost.")
            .ProducesTable(() => usual.Locales([]));
        report
            .MapGet("/lanes", ([AsParameters] ResultQuery query) => TableAsync(query, null, read => read.LaneTable(query.Matches)))
            .Named("getLaneCosts", "The costliest lanes.")
            .ProducesTable(() => usual.Lanes([]));
        report
            .MapGet("/products", ([AsParameters] ResultQuery query) => TableAsync(query, null, read => read.ProductTable(query.Matches)))
            .Named("getProductCosts", "The products that add most to each period's score.")
            .ProducesTable(() => usual.Products([]));
    }

    private static async Task<IResult> PageAsync(
        string run,
        [Description(AboutBaseline)] string? baseline,
        [Description("The model whose products, locales and cells are shown. The best unless given.")] string? model,
        EvaluationClient client,
        CancellationToken cancellationToken
    )
    {
        var report = await RunReport.ReadAsync(
            await client.OpenRunAsync(run, cancellationToken),
            new ReportOptions(baseline, model),
            cancellationToken
        );
        return TypedResults.Text(await PageContent.RenderAsync(report, cancellationToken), "text/html; charset=utf-8");
    }

    private static Task<TableResult<ComparisonRow>> ComparisonAsync(
        [AsParameters] ResultQuery query,
        [Description(AboutBaseline)] string? baseline
    ) => TableAsync(query, baseline, report => report.ComparisonTable(query.Matches));

    private static async Task<TableResult<TRow>> TableAsync<TRow>(ResultQuery query, string? baseline, Func<RunReport, Table<TRow>> table)
    {
        var results = await query.OpenAsync();
        return new(results.Info.Id, table(await RunReport.ReadAsync(results, new ReportOptions(baseline), query.Aborted)));
    }
}
