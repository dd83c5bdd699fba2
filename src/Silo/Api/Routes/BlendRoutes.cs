using System.ComponentModel;
using GotEval.Client;
using GotEval.Input;
using GotEval.Reports;
using GotEval.Silo.Api.Description;
using GotEval.Silo.Api.Requests;
using GotEval.Silo.Api.Responses;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace GotEval.Silo.Api.Routes;

/// <summary>What <c>goteval blend</c> prints and writes. Nothing is stored: each request fits the same weights again.</summary>
internal static class BlendRoutes
{
    public static void MapOn(RouteGroupBuilder api)
    {
        var blend = api.MapGroup("/runs/{run}/blend").WithTags("Blends");
        blend.MapGet("", FindingAsync).Named("getBlend", "How a mix of the models scores beside the best one and equal weights.");
        blend
            .MapGet("/forecasts", ForecastsAsync)
            .Named("getBlendForecasts", "The blended forecasts, in the columns that a submission takes.")
            .ProducesTable(() => BlendExport.Forecasts([]));
        blend
            .MapGet("/weights", WeightsAsync)
            .Named("getBlendWeights", "Each model's weight at each horizon and period.")
            .ProducesTable(() => BlendExport.Weights([]));
    }

    private static async Task<BlendBody> FindingAsync([AsParameters] BlendQuery query)
    {
        var blend = await query.BlendAsync();
        return new BlendBody(blend.Run.Id, blend.Objective, blend.Finding, blend.AgainstBest, blend.AgainstEqualWeights, blend.Warnings);
    }

    private static async Task<TableResult<ForecastRow>> ForecastsAsync(
        [AsParameters] BlendQuery query,
        [Description(ResultQuery.AboutFormat)] string? format
    )
    {
        var blend = await query.BlendAsync();
        return new(
            blend.Run.Id,
            BlendExport.Forecasts([], BlendExport.HasHorizons(blend)).Columns,
            blend.ReadForecastsAsync(query.Aborted)
        );
    }

    private static async Task<TableResult<BlendWeight>> WeightsAsync(
        [AsParameters] BlendQuery query,
        [Description(ResultQuery.AboutFormat)] string? format
    )
    {
        var blend = await query.BlendAsync();
        return new(blend.Run.Id, BlendExport.Weights(blend.Weights));
    }
}
