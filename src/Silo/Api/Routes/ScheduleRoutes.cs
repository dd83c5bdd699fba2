using System.ComponentModel;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Running.Scheduling;
using GotEval.Silo.Api.Description;
using GotEval.Silo.Api.Guards;
using GotEval.Silo.Api.Requests;
using GotEval.Silo.Api.Responses;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace GotEval.Silo.Api.Routes;

/// <summary>Setting, reading and removing schedules.</summary>
internal static class ScheduleRoutes
{
    public static void MapOn(RouteGroupBuilder api)
    {
        var schedules = api.MapGroup("/schedules").WithTags("Schedules");
        schedules.MapGet("", ListAsync).Named("listSchedules", "Lists the schedules, each with its next time and its last run.");
        schedules.MapGet("/{name}", GetAsync).Named("getSchedule", "One schedule, with its next time and its last run.");
        schedules
            .MapPut("/{name}", PutAsync)
            .Named("putSchedule", "Adds a schedule, or replaces the one of this name.")
            .Takes<ScheduleBody>(orForm: false);
        schedules.MapDelete("/{name}", RemoveAsync).Named("removeSchedule", "Removes a schedule. Its runs stay.");
        schedules
            .MapPost("/{name}/run", RunAsync)
            .Named("runSchedule", "Starts one extra run of a schedule. Missing or bad input makes it a failed run.");
    }

    private static async Task<Listing<ScheduleInfo>> ListAsync(EvaluationClient client, CancellationToken cancellationToken) =>
        new(await client.Schedules.ListAsync(cancellationToken).ToListAsync(cancellationToken));

    private static Task<ScheduleInfo> GetAsync(string name, EvaluationClient client, CancellationToken cancellationToken) =>
        client.Schedules.GetAsync(name, cancellationToken);

    private static async Task<ScheduleInfo> PutAsync(
        string name,
        HttpRequest request,
        EvaluationClient client,
        CancellationToken cancellationToken
    )
    {
        if (!request.HasJsonContentType())
        {
            throw new RefusalException(
                StatusCodes.Status415UnsupportedMediaType,
                "Send the schedule as application/json. Its files belong in the inbox."
            );
        }

        var body = (await RequestBody.ReadAsync<ScheduleBody>(request, cancellationToken)).Over(new ScheduleBody { Name = name });
        var schedule = new Schedule(name, body.Cron)
        {
            TimeZone = body.TimeZone,
            WaitForFiles = Duration.Of("wait_for_files", body.WaitForFiles),
            LookBack = Duration.Of("look_back", body.LookBack),
            Forecasts = body.Forecasts,
            Actuals = body.Actuals,
            Data = body.Data,
            Locales = body.Locales,
            Costs = body.Costs,
            ProductTable = body.ProductTable,
            InputOptions = body.InputOptions,
            Settings = body.Settings,
            Terms = body.Terms,
        };
        return body.Name == name
            ? await client.Schedules.AddAsync(schedule, replace: true, cancellationToken)
            : throw new BadInputException(
                $"The body names the schedule '{body.Name}', and the route '{name}'. Leave the name out of the body."
            );
    }

    private static async Task<NoContent> RemoveAsync(string name, EvaluationClient client, CancellationToken cancellationToken)
    {
        await client.Schedules.RemoveAsync(name, cancellationToken);
        return TypedResults.NoContent();
    }

    private static async Task<Accepted<RunInfo>> RunAsync(
        string name,
        [Description("What {date} stands for, such as 2025-01-12. Today in the schedule's zone unless given.")] string? date,
        RunQueue queue,
        EvaluationClient client,
        CancellationToken cancellationToken
    ) =>
        RunRoutes.Started(
            await queue.AdmitAsync(
                null,
                () => client.Schedules.RunNowAsync(name, DatePlaceholders.DateOf(date), cancellationToken),
                cancellationToken
            )
        );
}
