using GotEval.Contracts;

namespace GotEval.Reports.Site;

/// <summary>The pages' addresses. Users' ids travel in the query, where a slash is only a character.</summary>
internal static class Links
{
    public const string Home = "/";
    public const string Runs = "/runs";
    public const string Scorecards = "/scorecards";
    public const string SignIn = "/sign-in";
    public const string SignOut = "/sign-out";

    public static string Run(RunId run) => $"{Runs}/{run}";

    public static string Report(RunId run) => $"{Run(run)}/report";

    public static string Scorecard(string name) => $"{Scorecards}/{Uri.EscapeDataString(name)}";

    public static string Worse(string scorecard) => $"{Scorecard(scorecard)}/worse";

    public static string Product(string scorecard) => $"{Scorecard(scorecard)}/product";

    public static string Product(string scorecard, string id) => Product(scorecard).With(("id", id));

    /// <summary>All products with this text in their ids, even if one has just that id.</summary>
    public static string Search(string scorecard, string text) => Product(scorecard, text).With(("all", "true"));

    public static string Report(string scorecard) => $"{Scorecard(scorecard)}/report";

    public static string Alerts(string scorecard) => $"{Scorecard(scorecard)}/alerts";

    public static string Corrections(string scorecard) => $"{Scorecard(scorecard)}/corrections";

    /// <summary>A table of the API, which lies at the same path as its page.</summary>
    public static string Download(string page, string table, string format) => $"/api/v1{page}/{table}".With(("format", format));

    public static string With(this string link, Selection selection) => link.With(selection.Fields());

    /// <summary>Adds the parameters that are not null.</summary>
    public static string With(this string link, params (string Name, string? Value)[] parameters) =>
        parameters
            .Where(parameter => parameter.Value is not null)
            .Aggregate(link, (start, next) => $"{start}{(start.Contains('?') ? '&' : '?')}{next.Name}={Uri.EscapeDataString(next.Value!)}");
}
