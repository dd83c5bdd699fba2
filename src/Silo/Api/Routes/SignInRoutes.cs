using GotEval.Reports.Site;
using GotEval.Silo.Api.Guards;
using GotEval.Silo.Api.Responses;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;

namespace GotEval.Silo.Api.Routes;

/// <summary>Trades a key for a session. The form itself comes with every 401.</summary>
internal static class SignInRoutes
{
    /// <summary>Room for a key and the longest address. Anyone may post here, so the limit on uploads is far too kind.</summary>
    private const int LargestForm = 32 * 1024;

    public static void MapOn(RouteGroupBuilder pages)
    {
        pages.MapGet(Links.SignIn, (HttpResponse response) => GoTo(response, Links.Home));
        pages.MapPost(Links.SignIn, SignInAsync);
        pages.MapPost(Links.SignOut, SignOut);
    }

    private static async Task<IResult> SignInAsync(HttpContext context, Sessions sessions)
    {
        RequireOwnForm(context.Request);
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = LargestForm;
        var form = await ReadFormAsync(context.Request);
        var next = form["next"].ToString() is var asked && IsLocal(asked) ? asked : Links.Home;
        return sessions.TryBegin(context, form["key"].ToString().Trim())
            ? GoTo(context.Response, next)
            : Pages.Of<SignInPage>(new SignInForm(next, WasWrong: true), StatusCodes.Status401Unauthorized);
    }

    private static IResult SignOut(HttpRequest request)
    {
        RequireOwnForm(request);
        Sessions.End(request.HttpContext);
        return GoTo(request.HttpContext.Response, Links.Home);
    }

    private static async Task<IFormCollection> ReadFormAsync(HttpRequest request)
    {
        try
        {
            return request.HasFormContentType ? await request.ReadFormAsync(request.HttpContext.RequestAborted) : FormCollection.Empty;
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new RefusalException(
                StatusCodes.Status400BadRequest,
                "The form could not be read. Open any page, and give the key there."
            );
        }
    }

    private static void RequireOwnForm(HttpRequest request)
    {
        if (request.Headers["Sec-Fetch-Site"] == "cross-site")
        {
            throw new RefusalException(StatusCodes.Status403Forbidden, "Another site sent this form. Use the server's own pages.");
        }
    }

    /// <summary>Browsers read two slashes, or a slash and a backslash, as the start of another host.</summary>
    private static bool IsLocal(string link) => link is "/" or ['/', not ('/' or '\\'), ..] && link.All(c => c is > ' ' and <= '~');

    private static IResult GoTo(HttpResponse response, string link)
    {
        response.Headers.Location = link;
        return Results.StatusCode(StatusCodes.Status303SeeOther);
    }
}
