using System.Globalization;
using GotEval.Silo.Api.Responses;
using GotEval.Silo.Api.Settings;
using Microsoft.AspNetCore.Http;

namespace GotEval.Silo.Api.Guards;

/// <summary>
/// A browser's right to read, as a cookie that holds its own end and a signature by the key that was given. So every silo honours it with
/// no shared state, it does not reveal the key, and changing the key ends it.
/// </summary>
internal sealed class Sessions(ApiOptions options, TimeProvider time)
{
    private static readonly TimeSpan Length = TimeSpan.FromDays(7);

    /// <returns>False if the key is not one of the server's.</returns>
    public bool TryBegin(HttpContext context, string key)
    {
        if (options.Keys.AccessOf(key) == Access.None)
        {
            return false;
        }

        var end = (time.GetUtcNow() + Length).ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        context.Response.Cookies.Append(
            Pages.SessionCookie,
            $"{end}.{ApiKeys.Sign(key, end)}",
            new CookieOptions
            {
                HttpOnly = true,
                MaxAge = Length,

                // A link in an alert must open signed in. That is safe, since a session changes nothing.
                SameSite = SameSiteMode.Lax,
                Secure = context.Request.IsHttps || context.Request.Headers["X-Forwarded-Proto"] == "https",
            }
        );
        return true;
    }

    public static void End(HttpContext context) => context.Response.Cookies.Delete(Pages.SessionCookie);

    public bool IsOpen(HttpRequest request) =>
        request.Cookies[Pages.SessionCookie]?.Split('.') is [var end, var signature]
        && long.TryParse(end, NumberStyles.None, CultureInfo.InvariantCulture, out var seconds)
        && seconds > time.GetUtcNow().ToUnixTimeSeconds()
        && options.Keys.HaveSigned(end, signature);
}
