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

/// <summary>The pages of runs and their reports.</summary>
internal static class RunPages
{
    public static void MapOn(RouteGroupBuilder pages)
    {
        var runs = pages.MapGroup(Links.Runs);
        runs.MapGet("", ListAsync);
        runs.MapGet("/{run}", RunAsync);
        runs.MapGet("/{run}/report", ReportAsync);
    }

    private static async Task<IResult> ListAsync(
        string? scorecard,
        string? state,
        string? before,
        EvaluationClient client,
        CancellationToken aborted
    )
    {
        var filter = new RunFilter
        {
            State = QueryValues.Word<RunState>(nameof(state), state),
            Before = before is null ? null : RunId.Parse(before),
        };
        return Pages.Of<RunsPage>(await RunList.ReadAsync(client, filter, scorecard, aborted));
    }

    private static async Task<IResult> RunAsync(string run, EvaluationClient client, CancellationToken aborted)
    {
        var view = await RunView.ReadAsync(client, await FindAsync(client, run, completedOnly: false, aborted), aborted);
        return Pages.Of<RunPage>([view, await KeptRuns.ReadAsync(client, aborted)]);
    }

    private static async Task<IResult> ReportAsync(
        string run,
        string? baseline,
        string? model,
        EvaluationClient client,
        CancellationToken aborted
    )
    {
        var results = await client.OpenAsync((await FindAsync(client, run, completedOnly: true, aborted)).Id, aborted);
        var place = new ReportPlace(Links.Runs, Links.Run(results.Info.Id), $"Run {results.Info.Id}");
        return Pages.Of(visit => place.RenderAsync(visit, results, new ReportOptions(baseline, model), aborted));
    }

    /// <summary>No page links to a pruned run, but bookmarks and the webhook's messages outlive it.</summary>
    private static async Task<RunInfo> FindAsync(EvaluationClient client, string run, bool completedOnly, CancellationToken aborted)
    {
        try
        {
            return await client.FindRunAsync(run, completedOnly, aborted);
        }
        catch (NotFoundException) when (RunId.TryParse(run, out _))
        {
            throw new NotFoundException(
                $"There is no run {run}. It may have been pruned. If it fed a scorecard, its scores and alerts are still there."
            );
        }
    }
}
