using System.ComponentModel;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Contracts.Scores;
using GotEval.Reports.Tables;
using GotEval.Scoring;
using GotEval.Silo.Api.Description;
using GotEval.Silo.Api.Requests;
using GotEval.Silo.Api.Responses;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace GotEval.Silo.Api.Routes;

/// <summary>A scorecard's cells, as a run's are given.</summary>
internal static class ScorecardScoreRoutes
{
    /// <summary>A file has no place for a warning, and a job that adds its rows up must be able to tell.</summary>
    private const string ChangesHeader = "GotEval-Settings-Changed";

    private const int MostChangesNamed = 20;

    public static void MapOn(RouteGroupBuilder api) =>
        api.MapGet("/scorecards/{name}/scores", ScoresAsync)
            .WithTags("Scorecards")
            .Named("getScorecardScores", "The current scores, by period and product.")
            .ProducesTable(() => ResultTables.Scores(MeasureList.Standard.For(new ScoreSettings()), []));

    private static async Task<TableResult<ScoreLine>> ScoresAsync(
        string name,
        string? model,
        string? horizon,
        [Description(ResultQuery.AboutFormat)] string? format,
        [AsParameters] ScoreQuery scores,
        [Description(ScoreQuery.AboutLimit)] int? limit,
        EvaluationClient client,
        HttpContext context
    )
    {
        var card = await client.Scorecards.OpenAsync(name, context.RequestAborted);
        var filter = card.ResolveRange(scores.From, scores.To) with { Model = model, Horizon = horizon };
        filter = filter with { Period = scores.Period is null ? null : card.ResolvePeriod(scores.Period) };
        card.RequireSeries(filter);
        if (card.Spans(filter) is [_, _, ..] spans)
        {
            var changes = spans.Skip(1).TakeLast(MostChangesNamed).Select(span => Uri.EscapeDataString(span.First.Label));
            context.Response.Headers[ChangesHeader] = string.Join(", ", changes);
        }

        return await scores.ReadAsync(null, await card.ViewAsync(filter, context.RequestAborted), filter, limit, context);
    }
}
