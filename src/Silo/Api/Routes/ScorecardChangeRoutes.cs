using System.ComponentModel;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Running.Scheduling;
using GotEval.Silo.Api.Description;
using GotEval.Silo.Api.Guards;
using GotEval.Silo.Api.Responses;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace GotEval.Silo.Api.Routes;

/// <summary>Taking things back: a scorecard's corrections, scores and alerts, and what an earlier release lost.</summary>
internal static class ScorecardChangeRoutes
{
    public static void MapOn(RouteGroupBuilder api)
    {
        var card = api.MapGroup("/scorecards/{name}").WithTags("Scorecards");
        card.MapDelete("", ForgetAsync).Named("forgetScores", "Removes a model or some periods, or with no parameter the whole scorecard.");
        card.MapDelete("/corrections/{run}", UndoAsync)
            .Named("undoCorrection", "Starts a run that withdraws the correction which a run made.");
        card.MapDelete("/alerts/{date}", DismissAsync)
            .Named("dismissAlerts", "Accepts the standing alerts of a night, or with 'all' of every night.");
        card.MapPost("/recover", RecoverAsync)
            .Named("recoverScorecard", "Starts a run that brings back scores which an earlier release lost, if any.");
    }

    private static Task<ForgetResult> ForgetAsync(
        string name,
        string? model,
        [Description("The first period. It need not exist.")] string? from,
        [Description("The last period. 2025-03 stands for all of March.")] string? to,
        [FromQuery(Name = "dry_run"), Description("Only says what would go.")] bool? dryRun,
        EvaluationClient client,
        CancellationToken cancellationToken
    ) =>
        client.Scorecards.ForgetAsync(
            name,
            new()
            {
                Model = model,
                From = from,
                To = to,
                DryRun = dryRun == true,
            },
            cancellationToken
        );

    private static async Task<Accepted<RunInfo>> UndoAsync(
        string name,
        string run,
        [FromHeader(Name = RunRoutes.KeyHeader), Description(RunRoutes.AboutKey)] string? key,
        RunQueue queue,
        EvaluationClient client,
        CancellationToken cancellationToken
    ) =>
        RunId.TryParse(run, out var correction)
            ? RunRoutes.Started(
                await queue.AdmitAsync(key, () => client.Scorecards.UndoAsync(name, correction, key, cancellationToken), cancellationToken)
            )
            : throw new NotFoundException($"'{run}' is not a run id. Give the run of a row of this scorecard's corrections.");

    private static async Task<Listing<Alert>> DismissAsync(
        string name,
        string date,
        EvaluationClient client,
        CancellationToken cancellationToken
    ) => new(await client.Scorecards.DismissAsync(name, DatePlaceholders.NightOf(date), cancellationToken));

    private static async Task<Results<Accepted<RunInfo>, NoContent>> RecoverAsync(
        string name,
        EvaluationClient client,
        CancellationToken cancellationToken
    ) => await client.Scorecards.RecoverAsync(name, cancellationToken) is { } run ? RunRoutes.Started(run) : TypedResults.NoContent();
}
