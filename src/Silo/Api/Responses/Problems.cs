using System.Globalization;
using GotEval.Contracts;
using GotEval.Input.Phrasing;
using GotEval.Silo.Api.Settings;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace GotEval.Silo.Api.Responses;

/// <summary>Turns whatever goes wrong in a request into problem+json.</summary>
internal sealed partial class Problems(ApiOptions options, ILogger<Problems> logger) : IMiddleware
{
    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (
                context.Response is
                { HasStarted: false, StatusCode: StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed } response
            )
            {
                await WriteAsync(
                    context,
                    response.StatusCode,
                    $"There is no route for this method and path. {ApiPaths.Document} lists the routes."
                );
            }
        }
        catch (Exception error) when (!context.RequestAborted.IsCancellationRequested)
        {
            var (status, detail) = Describe(error);
            if (status >= StatusCodes.Status500InternalServerError)
            {
                // The route's pattern and not the path, which is the caller's text.
                LogFailed(context.GetEndpoint()?.DisplayName, error.GetType().Name, UserText.Printable(error.Message));
            }

            if (context.Response.HasStarted)
            {
                // A table that is cut short must not pass for a whole one.
                context.Abort();
                return;
            }

            context.Response.Clear();
            if (error is RefusalException { Header: var (name, value) })
            {
                context.Response.Headers[name] = value;
            }

            await WriteAsync(context, status, RequestWording.Of(StoreLocation.Hide(detail, context), context.Request.HasJsonContentType()));
        }
    }

    public static int StatusOf(BadInputException error) =>
        error switch
        {
            NotFoundException => StatusCodes.Status404NotFound,
            ConflictException => StatusCodes.Status409Conflict,
            _ => StatusCodes.Status400BadRequest,
        };

    private static Task WriteAsync(HttpContext context, int status, string detail) =>
        TypedResults.Problem(detail, statusCode: status).ExecuteAsync(context);

    private (int Status, string Detail) Describe(Exception error) =>
        error switch
        {
            RefusalException refusal => (refusal.Status, error.Message),
            BadInputException input => (StatusOf(input), error.Message),
            BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } => (
                StatusCodes.Status413PayloadTooLarge,
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"The request is larger than the limit of {(double)options.MaxUploadBytes / ApiOptions.BytesPerMegabyte} MB. "
                        + $"Compress the files, put them in the inbox one by one, or raise the server's --max-upload-mb."
                )
            ),
            BadHttpRequestException bad => (bad.StatusCode, $"{error.Message} {ApiPaths.Document} describes each route."),

            // A store takes a failing upload for a failing write.
            { InnerException: BadHttpRequestException cause } => Describe(cause),
            StoreException => (StatusCodes.Status500InternalServerError, error.Message),
            IOException or TimeoutException => (
                StatusCodes.Status503ServiceUnavailable,
                "The store or a silo is not available just now, and the server's log says why. "
                    + "Try again, under an idempotency key if it submits a run."
            ),
            _ => (
                StatusCodes.Status500InternalServerError,
                "The server could not finish the request, and its log says why. Try again, under an idempotency key if it submits a run."
            ),
        };

    [LoggerMessage(LogLevel.Error, "{Route} failed with {Kind}: {Reason}")]
    private partial void LogFailed(string? route, string kind, string reason);
}
