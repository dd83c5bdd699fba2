using System.ComponentModel;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Running.Submitting;
using GotEval.Silo.Api.Description;
using GotEval.Silo.Api.Guards;
using GotEval.Silo.Api.Requests;
using GotEval.Silo.Api.Responses;
using GotEval.Silo.Api.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;

namespace GotEval.Silo.Api.Routes;

/// <summary>Making, watching and stopping runs.</summary>
internal static class RunRoutes
{
    public const string KeyHeader = "Idempotency-Key";
    public const string AboutKey = "Makes a retry safe: the same request under the same key gives the same run.";
    private const int LongestWaitSeconds = 300;

    public static void MapOn(RouteGroupBuilder api)
    {
        var runs = api.MapGroup("/runs").WithTags("Runs");
        runs.MapGet("", ListAsync).Named("listRuns", "Lists runs, newest first.");
        runs.MapPost("", SubmitAsync).Named("submitRun", "Reads the input and starts a run.").Takes<RunBody>(orForm: true);
        runs.MapGet("/{run}", GetAsync).Named("getRun", "A run's state, progress and settings, as in run.json.");
        runs.MapPost("/{run}/cancel", CancelAsync).Named("cancelRun", "Stops a run. One that has ended stays as it is.");
        runs.MapPost("/{run}/reevaluate", ReevaluateAsync)
            .Named("reevaluateRun", "Starts a new run from this one, with corrections or other settings.")
            .Takes<ReevaluationBody>(orForm: true);
    }

    public static Accepted<RunInfo> Started(RunInfo run) => TypedResults.Accepted($"{ApiPaths.Root}/runs/{run.Id}", run);

    private static async Task<Listing<RunInfo>> ListAsync(
        [Description("Only this schedule's runs, and their corrections.")] string? schedule,
        [Description("running, completed, failed, cancelled or interrupted.")] string? state,
        [Description("The size of the page: 100 unless given, and at most 1000.")] int? limit,
        [Description("The next of the page before.")] string? cursor,
        EvaluationClient client,
        CancellationToken cancellationToken
    )
    {
        var size = QueryValues.Count(nameof(limit), limit, 100, 1000);
        var filter = new RunFilter
        {
            Schedule = schedule,
            State = QueryValues.Word<RunState>(nameof(state), state),
            Before = cursor is null ? null : RunId.Parse(cursor),
        };
        var runs = await client.ListRunsAsync(filter, cancellationToken).Take(size + 1).ToListAsync(cancellationToken);
        return runs.Count > size ? new(runs[..size], runs[size - 1].Id.ToString()) : new(runs);
    }

    private static async Task<Accepted<RunInfo>> SubmitAsync(
        [FromHeader(Name = KeyHeader), Description(AboutKey)] string? key,
        HttpRequest request,
        RunQueue queue,
        EvaluationClient client,
        CancellationToken cancellationToken
    )
    {
        return Started(await queue.AdmitAsync(key, ReadAndSubmitAsync, cancellationToken));

        async Task<RunInfo> ReadAndSubmitAsync()
        {
            var sent = await RequestBody.ReadAsync<RunBody>(request, cancellationToken);
            var body = sent.Over(new RunBody());
            var input = sent.WithUploads(await client.Inbox.Files.FindAsync(body, path => path, cancellationToken));
            var submission = new Submission(input with { Options = body.InputOptions })
            {
                Settings = body.Settings,
                Terms = body.Terms,
                Scorecard = body.Scorecard,
                ReuseFrom = body.ReuseFrom is null
                    ? null
                    : (await client.FindRunAsync(body.ReuseFrom, completedOnly: true, cancellationToken)).Id,
                IdempotencyKey = key,
            };
            return await client.SubmitAsync(submission, cancellationToken);
        }
    }

    private static async Task<RunInfo> GetAsync(
        string run,
        [Description("Holds the reply for up to this many seconds, at most 300, until the run has ended.")] int? wait,
        EvaluationClient client,
        IHostApplicationLifetime lifetime,
        CancellationToken cancellationToken
    )
    {
        var info = await client.FindRunAsync(run, completedOnly: false, cancellationToken);
        if (wait is null or 0)
        {
            return info;
        }

        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, lifetime.ApplicationStopping);
        patience.CancelAfter(TimeSpan.FromSeconds(QueryValues.Count(nameof(wait), wait, 1, LongestWaitSeconds)));
        try
        {
            return await client.WaitAsync(info.Id, cancellationToken: patience.Token);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            return await client.GetRunAsync(info.Id, cancellationToken);
        }
    }

    private static async Task<RunInfo> CancelAsync(string run, EvaluationClient client, CancellationToken cancellationToken) =>
        await client.CancelAsync((await client.FindRunAsync(run, completedOnly: false, cancellationToken)).Id, cancellationToken);

    private static async Task<Accepted<RunInfo>> ReevaluateAsync(
        string run,
        [FromHeader(Name = KeyHeader), Description(AboutKey)] string? key,
        HttpRequest request,
        RunQueue queue,
        EvaluationClient client,
        CancellationToken cancellationToken
    )
    {
        // By the time of a retry, 'latest' may be the very run that the first attempt made.
        var made =
            !RunId.TryParse(run, out _) && RunKey.OfRequest(key) is { } known
                ? await known.FindRunAsync(client.Backend.Blobs, cancellationToken)
                : null;
        var parent = await client.FindRunAsync(made?.Parent?.ToString() ?? run, completedOnly: true, cancellationToken);
        return Started(await queue.AdmitAsync(key, ReadAndSubmitAsync, cancellationToken));

        async Task<RunInfo> ReadAndSubmitAsync()
        {
            var sent = await RequestBody.ReadAsync<ReevaluationBody>(request, cancellationToken);
            var baseline = new ReevaluationBody { Settings = parent.Settings, InputOptions = parent.InputOptions };
            var body = sent.Over(baseline);
            if (body.Settings.Solver != parent.Settings.Solver)
            {
                // Limits that suited one solver mean something else to another.
                body = sent.Over(baseline with { Settings = parent.Settings with { Tolerance = null, MaxIterations = null } });
            }

            if ((body.InputOptions.Unit, body.InputOptions.CostPower) != (parent.InputOptions.Unit, parent.InputOptions.CostPower))
            {
                throw new BadInputException("A run keeps its unit and cost power. To change them, submit a new run.");
            }

            var tables = new InboxTables
            {
                Forecasts = body.Forecasts,
                Actuals = body.Actuals,
                Data = body.Data,
                ProductTable = body.ProductTable,
            };
            var corrections = sent.WithUploads(await client.Inbox.Files.FindAsync(tables, path => path, cancellationToken));
            var changes = new Reevaluation
            {
                Forecasts = corrections.Forecasts,
                Actuals = corrections.Actuals,
                Data = corrections.Data,
                ProductTable = corrections.ProductTable,
                InputOptions = body.InputOptions,
                Settings = body.Settings,
                Products = body.Products,
                Periods = body.Periods,
                Terms = body.Terms,
                IdempotencyKey = key,
            };
            return await client.ReevaluateAsync(parent.Id, changes, cancellationToken);
        }
    }
}
