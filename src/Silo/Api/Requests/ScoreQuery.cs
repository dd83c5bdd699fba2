using System.ComponentModel;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Contracts.Scores;
using GotEval.Reports.Tables;
using GotEval.Silo.Api.Responses;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;

namespace GotEval.Silo.Api.Requests;

/// <summary>The parameters that choose cells of a run or a scorecard, in pages or all at once.</summary>
internal sealed class ScoreQuery
{
    public const int LargestPage = 10_000;

    /// <summary>Handlers take the limit themselves, or an error in it would name a property and not the parameter.</summary>
    public const string AboutLimit =
        "The size of the page, at most 10000. Without it JSON has pages of 1000, and CSV and Parquet have all rows.";

    [FromQuery(Name = "product")]
    public string? Product { get; init; }

    [FromQuery(Name = "period")]
    public string? Period { get; init; }

    [FromQuery(Name = "from"), Description(ResultQuery.AboutFrom)]
    public string? From { get; init; }

    [FromQuery(Name = "to"), Description(ResultQuery.AboutTo)]
    public string? To { get; init; }

    [FromQuery(Name = "status"), Description("Only cells with this status, such as scored.")]
    public string? Status { get; init; }

    [FromQuery(Name = "cursor"), Description("The next of the page before.")]
    public string? Cursor { get; init; }

    /// <param name="run">The run that the rows come from, if just one.</param>
    /// <param name="results">The cells.</param>
    /// <param name="filter">Their series and periods, which the caller has resolved.</param>
    /// <param name="limit">The size of the page.</param>
    /// <param name="context">The request.</param>
    public async Task<TableResult<ScoreLine>> ReadAsync(RunId? run, RunResults results, ScoreFilter filter, int? limit, HttpContext context)
    {
        filter = filter with { Product = Product, Status = QueryValues.Word<CellStatus>("status", Status) };
        if (limit is null && Cursor is null && ResponseFormat.Of(context.Request) != TableFormat.Json)
        {
            return new(run, ResultTables.Lines(results.Measures, []).Columns, results.ReadLinesAsync(filter, context.RequestAborted));
        }

        var page = await results.ReadPageAsync(
            filter,
            QueryValues.Count(nameof(limit), limit, 1000, LargestPage),
            Cursor,
            context.RequestAborted
        );
        return new(run, ResultTables.Lines(results.Measures, page.Scores.Select(ScoreLine.Of)), page.Next);
    }
}
