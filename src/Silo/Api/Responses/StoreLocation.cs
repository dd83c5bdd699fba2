using System.Text.RegularExpressions;
using GotEval.Storage.Blobs;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace GotEval.Silo.Api.Responses;

/// <summary>Messages name the store's folder for the command line. A caller over HTTP has no use for it, and is not told.</summary>
internal static class StoreLocation
{
    /// <summary>The store becomes "the store", and a file in it keeps its path from there.</summary>
    public static string Hide(string message, HttpContext context)
    {
        var location = context.RequestServices.GetRequiredService<IBlobStore>().Location.TrimEnd('/', '\\');
        return location.Length == 0 || !message.Contains(location, StringComparison.Ordinal)
            ? message
            : Regex.Replace(
                message,
                $@"(the store )?(?<![\w/\\]){Regex.Escape(location)}((?<inside>[/\\](?=\.?\w))|[/\\]|(?![\w-]))",
                found => found.Groups["inside"].Success ? "" : "the store"
            );
    }
}
