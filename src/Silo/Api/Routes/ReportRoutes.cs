using System.ComponentModel;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports.Findings;
using GotEval.Reports.Page;
using GotEval.Reports.Tables;
using GotEval.Silo.Api.Description;
using GotEval.Silo.Api.Requests;
using GotEval.Silo.Api.Responses;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace GotEval.Silo.Api.Routes;

/// <summary>
/// A completed run's report: the page, and the tables that <c>goteval report</c> writes. All but the comparison and the verdict read every
/// plan of the run.
/// </summary>
internal static class ReportRoutes
{
    private const string AboutBaseline = "The model that the others are measured against. The best unless given.";

    private const string AboutRank = "got, energy, emd or wape: the measure behind the ranks. The run's own unless given.";

    public static void MapOn(RouteGroupBuilder api)
    {
        var usual = new ReportTables("got");
        var report = api.MapGroup("/runs/{run}/report").WithTags("Reports");
        report
            .MapGet("", PageAsync)
            .Named("getReport", "The report as one self-contained page.")
            .Produces<string>(contentType: "text/html");
        report.MapGet("/verdict", VerdictAsync).Named("getVerdict", "Which model is best, whether that is clear, and what could mislead.");
        report
            .MapGet("/comparison", ComparisonAsync)
            .Named("getComparison", "Each model's rank, and its difference from the baseline.")
            .ProducesTable(() => usual.Comparison([]));
        report
            .MapGet("/locales", ([AsParameters] ResultQuery query) => TableAsync(query, read => read.LocaleTable(query.Matches)))
            .Named("getLocaleCosts", "Each locale's surplus, deficit and share of the cost.")
            .ProducesTable(() => usual.Locales([]));
        report
            .MapGet("/lanes", ([AsParameters] ResultQuery query) => TableAsync(query, read => read.LaneTable(query.Matches)))
            .Named("getLaneCosts", "The costliest lanes.")
            .ProducesTable(() => usual.Lanes([]));
        report
            .MapGet("/products", ([AsParameters] ResultQuery query) => TableAsync(query, read => read.ProductTable(query.Matches)))
            .Named("getProductCosts", "The products that add most to each period's score.")
            .ProducesTable(() => usual.Products([]));
        report
            .MapGet("/product-excess", ([AsParameters] ResultQuery query) => TableAsync(query, read => read.ExcessTable(query.Matches)))
            .Named("getProductExcess", "The products that are furthest above what their size and thinness explain, over all horizons.")
            .ProducesTable(() => usual.Excess([]));
    }

    private static async Task<IResult> PageAsync(
        string run,
        [Description(AboutBaseline)] string? baseline,
        [Description("The model whose products, locales and cells are shown. The best unless given.")] string? model,
        [FromQuery(Name = "rank_by"), Description(AboutRank)] string? rankBy,
        [FromQuery(Name = "group_by"), Description(ResultQuery.AboutGroups)] string? groupBy,
        EvaluationClient client,
        CancellationToken cancellationToken
    )
    {
        var results = await client.OpenRunAsync(run, cancellationToken);
        var options = new ReportOptions(baseline, model) { RankBy = RankOf(rankBy), GroupBy = groupBy };
        var page = await PageContent.RenderAsync(
            results,
            RunVerdict.ReadAsync(results, options, cancellationToken),
            options,
            cancellationToken
        );
        return TypedResults.Text(page, "text/html; charset=utf-8");
    }

    private static async Task<VerdictBody> VerdictAsync(
        string run,
        [FromQuery(Name = "rank_by"), Description(AboutRank)] string? rankBy,
        EvaluationClient client,
        CancellationToken cancellationToken
    )
    {
        var results = await client.OpenRunAsync(run, cancellationToken);
        var verdict = await RunVerdict.ReadAsync(results, new ReportOptions { RankBy = RankOf(rankBy) }, cancellationToken);
        var lead = verdict.Judgement.Lead;
        return new VerdictBody(
            results.Info.Id,
            $"{verdict.Sentence}.",
            lead.Best is { Rank: not null } best ? best.Model : null,
            lead.IsClear,
            verdict.Cautions,
            [
                .. verdict.Judgement.HorizonLeads.Select(one => new HorizonVerdict(
                    one.Horizon,
                    one.Lead.Best is { Rank: not null } first ? first.Model : null,
                    one.Lead.IsClear
                )),
            ]
        );
    }

    private static async Task<TableResult<ModelComparison>> ComparisonAsync(
        [AsParameters] ResultQuery query,
        [Description(AboutBaseline)] string? baseline,
        [FromQuery(Name = "rank_by"), Description(AboutRank)] string? rankBy
    )
    {
        var results = await query.OpenAsync();
        var rows = await results.CompareAsync(baseline, RankOf(rankBy), query.Aborted);
        return new(
            results.Info.Id,
            ReportTables.For(results.Info).Comparison(rows.Where(row => query.Matches(new Series(row.Model, row.Horizon))))
        );
    }

    private static RankMeasure? RankOf(string? word) => QueryValues.Word<RankMeasure>("rank_by", word);

    private static async Task<TableResult<TRow>> TableAsync<TRow>(ResultQuery query, Func<RunReport, Table<TRow>> table)
    {
        var results = await query.OpenAsync();
        return new(results.Info.Id, table(await RunReport.ReadAsync(results, new ReportOptions(), query.Aborted)));
    }
}
