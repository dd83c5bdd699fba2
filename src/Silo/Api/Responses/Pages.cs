using GotEval.Reports.Site;
using GotEval.Silo.Api.Settings;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace GotEval.Silo.Api.Responses;

/// <summary>Responses for people.</summary>
internal static class Pages
{
    public const string SessionCookie = "goteval-session";

    /// <summary>No script, and nothing from anywhere else.</summary>
    private const string Policy =
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    private static readonly string[] ForPrograms = ["/api", "/health", ApiPaths.Metrics, ApiPaths.Dashboard];

    public static bool IsForPeople(HttpRequest request) => !Array.Exists(ForPrograms, path => request.Path.StartsWithSegments(path));

    public static IResult Of<TPage>(object content, int status = StatusCodes.Status200OK)
        where TPage : IComponent => Of<TPage>([content], status);

    public static IResult Of<TPage>(object[] contents, int status = StatusCodes.Status200OK)
        where TPage : IComponent => new PageResult(visit => visit.RenderAsync<TPage>(contents), status);

    public static IResult Of(Func<Visit, Task<string>> render) => new PageResult(render, StatusCodes.Status200OK);

    private sealed class PageResult(Func<Visit, Task<string>> render, int status) : IResult
    {
        public async Task ExecuteAsync(HttpContext context)
        {
            var isSignedIn = status != StatusCodes.Status401Unauthorized && context.Request.Cookies.ContainsKey(SessionCookie);
            var now = context.RequestServices.GetRequiredService<TimeProvider>().GetUtcNow();
            var page = await render(new Visit(now, isSignedIn, message => StoreLocation.Hide(message, context)));
            var headers = context.Response.Headers;
            (headers.ContentSecurityPolicy, headers.CacheControl, headers.XContentTypeOptions) = (Policy, "no-store", "nosniff");
            if (status == StatusCodes.Status401Unauthorized)
            {
                // Any other scheme would have the browser hide the form behind a dialogue of its own.
                headers.WWWAuthenticate = "Bearer";
            }

            await TypedResults.Text(page, "text/html; charset=utf-8", statusCode: status).ExecuteAsync(context);
        }
    }
}
