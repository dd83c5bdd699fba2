using System.Net;
using System.Text;
using GotEval.Contracts;
using GotEval.Reports.Site;
using GotEval.Silo.Api.Responses;
using GotEval.Silo.Api.Settings;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GotEval.Silo.Api.Guards;

/// <summary>Stands before every route, so that a new one is closed unless it is opened here.</summary>
internal sealed class AccessGuard(ApiOptions options, Sessions sessions) : IMiddleware
{
    /// <exception cref="BadInputException">An address is beyond loopback, and no key is set.</exception>
    public static void CheckAddresses(IEnumerable<string> urls, ApiKeys keys)
    {
        if (!keys.AreSet && urls.FirstOrDefault(url => !IsLoopback(BindingAddress.Parse(url).Host)) is { } open)
        {
            throw new BadInputException(
                $"--urls {open} would open the API to the network with no key. "
                    + $"Set {ApiKeys.FullVariable} to a long random text, or listen on 127.0.0.1."
            );
        }
    }

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        if (!options.Keys.AreSet)
        {
            RequireLocalCaller(context);
        }
        else if (!IsOpen(context.Request))
        {
            RequireKey(context);
        }

        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = options.MaxUploadBytes;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        return next(context);
    }

    private static bool IsOpen(HttpRequest request) =>
        request.Path.StartsWithSegments("/health")
        || (HttpMethods.IsPost(request.Method) && request.Path.Value is Links.SignIn or Links.SignOut);

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>A page from any site can make a browser call loopback, under that site's name or from its origin.</summary>
    private static void RequireLocalCaller(HttpContext context)
    {
        var request = context.Request;
        var foreign =
            context.Connection.RemoteIpAddress is not { } caller || !IPAddress.IsLoopback(caller) ? "address"
            : !IsLoopback(request.Host.Host) ? "Host header"
            : request.Headers.Origin.Any(origin => !$"{request.Scheme}://{request.Host}".Equals(origin, StringComparison.OrdinalIgnoreCase))
                ? "Origin header"
            : null;
        if (foreign is not null)
        {
            throw new RefusalException(
                StatusCodes.Status403Forbidden,
                $"The request's {foreign} is foreign, and with no key the server answers only this machine. "
                    + $"Call 127.0.0.1 directly, or set {ApiKeys.FullVariable} on the server."
            );
        }
    }

    /// <summary>A browser cannot be told to send a bearer token, so all but the API also take the key as a password.</summary>
    private static string KeyOf(HttpRequest request, bool orPassword)
    {
        Span<byte> decoded = stackalloc byte[1024];
        return request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries) switch
        {
            [var scheme, var token] when scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) => token,
            [var scheme, var pair]
                when orPassword
                    && scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase)
                    && Convert.TryFromBase64String(pair, decoded, out var length) => Encoding
                .UTF8.GetString(decoded[..length])
                .Split(':', 2)[^1],
            _ => "",
        };
    }

    private void RequireKey(HttpContext context)
    {
        var isDashboard = options.Dashboard && context.Request.Path.StartsWithSegments(ApiPaths.Dashboard);
        var onlyReads = !isDashboard && (HttpMethods.IsGet(context.Request.Method) || HttpMethods.IsHead(context.Request.Method));
        switch (options.Keys.AccessOf(KeyOf(context.Request, orPassword: !context.Request.Path.StartsWithSegments(ApiPaths.Root))))
        {
            case Access.None when onlyReads && sessions.IsOpen(context.Request):
                break;
            case Access.None:
                throw new RefusalException(
                    StatusCodes.Status401Unauthorized,
                    "The key is missing or wrong. Send it in the header 'Authorization: Bearer KEY'."
                )
                {
                    Header = ("WWW-Authenticate", isDashboard ? "Basic realm=\"GotEval\"" : "Bearer"),
                };
            case Access.ReadOnly when !onlyReads:
                throw new RefusalException(
                    StatusCodes.Status403Forbidden,
                    $"This key can only read runs and results. Use the key in the server's {ApiKeys.FullVariable}."
                );
        }
    }
}
