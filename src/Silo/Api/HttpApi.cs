using GotEval.Contracts;
using GotEval.Silo.Api.Description;
using GotEval.Silo.Api.Guards;
using GotEval.Silo.Api.Responses;
using GotEval.Silo.Api.Routes;
using GotEval.Silo.Api.Settings;
using GotEval.Silo.Metrics;
using GotEval.Storage.Formats;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace GotEval.Silo.Api;

/// <summary>The HTTP API, the pages and the metrics: a thin layer over <see cref="Client.EvaluationClient"/>, behind one guard.</summary>
internal static class HttpApi
{
    /// <exception cref="BadInputException">The server would be open to the network without a key.</exception>
    public static void AddTo(WebApplicationBuilder builder, ApiOptions options, IEnumerable<string> urls)
    {
        AccessGuard.CheckAddresses(urls, options.Keys);
        builder
            .Services.AddSingleton(options)
            .AddSingleton<AccessGuard>()
            .AddSingleton<Sessions>()
            .AddSingleton<Problems>()
            .AddSingleton<IProblemDetailsService, ProblemPages>()
            .AddSingleton<RunQueue>()
            .ConfigureHttpJsonOptions(json => Json.Configure(json.SerializerOptions))
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            // The limit on the whole body is the only one on size.
            .Configure<FormOptions>(forms => forms.MultipartBodyLengthLimit = long.MaxValue);
        ApiDocument.AddTo(builder.Services);
        MetricsEndpoint.AddTo(builder.Services);
        if (options.Dashboard)
        {
            DashboardRoutes.AddTo(builder);
        }
    }

    public static void MapOn(WebApplication app)
    {
        app.UseMiddleware<Problems>();
        app.UseMiddleware<AccessGuard>();
        var api = app.MapGroup(ApiPaths.Root).AddEndpointFilter(QueryNames.RefuseUnknownAsync);
        RunRoutes.MapOn(api);
        ResultRoutes.MapOn(api);
        ReportRoutes.MapOn(api);
        ScorecardScoreRoutes.MapOn(api);
        BlendRoutes.MapOn(api);
        ScheduleRoutes.MapOn(api);
        ScorecardRoutes.MapOn(api);
        ScorecardChangeRoutes.MapOn(api);
        InboxRoutes.MapOn(api);
        ApiDocument.MapOn(app);
        var pages = app.MapGroup("").ExcludeFromDescription();
        SignInRoutes.MapOn(pages);
        RunPages.MapOn(pages);
        ScorecardPages.MapOn(pages);
        app.Services.GetRequiredService<MetricsEndpoint>().MapOn(app, ApiPaths.Metrics);
        if (app.Services.GetRequiredService<ApiOptions>().Dashboard)
        {
            DashboardRoutes.MapOn(app);
        }
    }
}
