using System.ComponentModel;
using GotEval.Client;
using GotEval.Silo.Api.Description;
using GotEval.Silo.Api.Responses;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace GotEval.Silo.Api.Routes;

/// <summary>Filling and emptying the inbox. Files cannot be read back, so a read-only key never sees raw demand.</summary>
internal static class InboxRoutes
{
    public static void MapOn(RouteGroupBuilder api)
    {
        var inbox = api.MapGroup("/inbox").WithTags("Inbox");
        inbox.MapGet("", ListAsync).Named("listInbox", "Lists the files in the inbox.");
        inbox
            .MapPut("/{**path}", PutAsync)
            .Named("putInboxFile", "Stores the body as a file, which replaces any of that path once it is whole.")
            .TakesFile();
        inbox.MapDelete("/{**path}", RemoveAsync).Named("removeInboxFile", "Removes a file.");
    }

    private static async Task<Listing<InboxFile>> ListAsync(
        [Description("Only paths that start with this.")] string? prefix,
        EvaluationClient client,
        CancellationToken cancellationToken
    ) => new(await client.Inbox.ListAsync(prefix ?? "", cancellationToken).ToListAsync(cancellationToken));

    private static async Task<NoContent> PutAsync(
        string path,
        HttpRequest request,
        EvaluationClient client,
        CancellationToken cancellationToken
    )
    {
        if (request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
        {
            throw new RefusalException(
                StatusCodes.Status415UnsupportedMediaType,
                "Send the file itself as the body, not a form. With curl, use -T FILE."
            );
        }

        await client.Inbox.PutAsync(Unescaped(path), request.Body, cancellationToken);
        return TypedResults.NoContent();
    }

    private static async Task<NoContent> RemoveAsync(string path, EvaluationClient client, CancellationToken cancellationToken)
    {
        await client.Inbox.RemoveAsync(Unescaped(path), cancellationToken);
        return TypedResults.NoContent();
    }

    /// <summary>Generated clients escape the slashes of a parameter, and routing leaves those escaped.</summary>
    private static string Unescaped(string path) => path.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);
}
