using GotEval.Reports.Site;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.WebUtilities;

namespace GotEval.Silo.Api.Responses;

/// <summary>Shows a problem as a page where a page was asked for, and a missing key as the form to give it in.</summary>
internal sealed class ProblemPages : IProblemDetailsService
{
    public async ValueTask WriteAsync(ProblemDetailsContext context)
    {
        if (!await TryWriteAsync(context))
        {
            await context.HttpContext.Response.WriteAsJsonAsync(context.ProblemDetails, options: null, "application/problem+json");
        }
    }

    public async ValueTask<bool> TryWriteAsync(ProblemDetailsContext context)
    {
        var (http, problem) = (context.HttpContext, context.ProblemDetails);
        var isRouted = http.GetEndpoint()?.Metadata.Count > 0;
        if (
            !Pages.IsForPeople(http.Request)
            || !(isRouted || http.Request.GetTypedHeaders().Accept.Any(type => type.MediaType == "text/html"))
        )
        {
            return false;
        }

        var status = problem.Status ?? http.Response.StatusCode;
        var page =
            status == StatusCodes.Status401Unauthorized
                ? Pages.Of<SignInPage>(new SignInForm(http.Request.GetEncodedPathAndQuery(), WasWrong: false), status)
                : Pages.Of<ProblemPage>(
                    new PageProblem(
                        ReasonPhrases.GetReasonPhrase(status),
                        isRouted ? problem.Detail ?? "" : "There is no page at this address."
                    ),
                    status
                );
        await page.ExecuteAsync(http);
        return true;
    }
}
