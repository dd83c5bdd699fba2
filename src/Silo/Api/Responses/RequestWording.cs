using System.Reflection;
using System.Text.Json;
using System.Text.RegularExpressions;
using GotEval.Contracts;
using GotEval.Silo.Api.Settings;

namespace GotEval.Silo.Api.Responses;

/// <summary>Rewords a message for the command line so that it names a request's own fields, and routes in place of commands.</summary>
/// <remarks>
/// A field has its option's name in snake case, or the plural of that, unless <see cref="Renamed"/> says otherwise. So a new option
/// needs nothing here. Quoted text is the user's, and stays as it is.
/// </remarks>
internal static partial class RequestWording
{
    private static readonly Dictionary<string, string> Renamed = new()
    {
        ["ignore_locale"] = "ignored_locales",
        ["ignore_product"] = "ignored_products",
        ["decimal"] = "decimal_mark",
        ["fail_model"] = "fail_models",
    };

    /// <summary>Lower-case words that are values, and not the sentence going on. The members of a field's enum are too.</summary>
    private static readonly string[] Words = ["auto", "dmy", "mdy", "ymd", "excel", "label", "km", "mi"];

    private static readonly Dictionary<string, (string Group, Type Type)> Grouped = FieldsOf<InputOptions>("input_options")
        .Concat(FieldsOf<ScoreSettings>("settings"))
        .ToDictionary();

    /// <param name="message">The message.</param>
    /// <param name="isNested">Whether the request is JSON, where options lie in groups. In a form or a query they are flat.</param>
    public static string Of(string message, bool isNested) =>
        Mention()
            .Replace(message, mention => mention.Groups["command"].Success ? RouteOf(mention.Groups["command"].Value) ?? mention.Value
                : mention.Groups["option"].Success
                    ? FieldOf(mention.Groups["option"].Value, mention.Groups["next"].Value, mention.Groups["end"].Success, isNested)
                : mention.Value);

    [GeneratedRegex(
        """
            "(\\.|[^"\\])*" | (?<!\w)'[^']*' | server's\ --[a-z-]+
            | `goteval\ (?<command>[^`]+)`
            | `?(?<![\w/.=-])--(?<option>[a-z]+(-[a-z]+)*)(?![\w/-]|\.\w)
              (\ (?<next>(?!--)("(\\.|[^"\\])*" | '[^']*' | [^\s`]*(\.\.\.|[^\s`.,;:])))(?<end>(?=[.,]|\ --|$))?)?`?
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Mention();

    private static IEnumerable<(string, (string, Type))> FieldsOf<T>(string group) =>
        typeof(T)
            .GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Select(field => (SnakeCase(field.Name), (group, Nullable.GetUnderlyingType(field.PropertyType) ?? field.PropertyType)));

    private static string SnakeCase(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    private static string FieldOf(string option, string next, bool endsClause, bool isNested)
    {
        var name = option.Replace('-', '_');
        if (name == "absent" && next.Split('=') is [var table, var rule])
        {
            (name, next) = ($"absent_{table}", rule);
        }

        name = Renamed.GetValueOrDefault(name) ?? (Grouped.ContainsKey(name + "s") ? name + "s" : name);
        var (group, type) = Grouped.GetValueOrDefault(name, (null!, name == "rank_by" ? typeof(RankMeasure) : typeof(string)));
        var field = isNested && group is not null ? $"{group}.{name}" : name;
        var rest = next.Length > 0 ? " " + next : "";
        var isValue =
            !next.All(char.IsAsciiLetterLower)
            || Words.Contains(next)
            || (type.IsEnum && Enum.GetNames(type).Select(SnakeCase).Contains(next))
            || (endsClause && name.StartsWith("ignored_", StringComparison.Ordinal));
        return type == typeof(bool) ? $"`{field}=true`{rest}"
            : isValue ? $"`{field}={next}`"
            : $"`{field}`{rest}";
    }

    private static string? RouteOf(string command) =>
        command.Split(' ') switch
        {
            ["runs"] => Route("GET", "runs"),
            ["score"] => Route("POST", "runs"),
            ["wait", var run] => Route("GET", $"runs/{run}?wait=300"),
            [var verb and ("reevaluate" or "cancel"), var run] => Route("POST", $"runs/{run}/{verb}"),
            ["inbox", "list"] => Route("GET", "inbox"),
            ["inbox", "put"] => Route("PUT", "inbox/PATH"),
            ["schedule", "list"] => Route("GET", "schedules"),
            ["schedule", "run", var name] => Route("POST", $"schedules/{name}/run"),
            ["scorecard"] => Route("GET", "scorecards"),
            ["correct", var name] => Route("POST", $"scorecards/{name}/corrections"),
            _ => null,
        };

    private static string Route(string method, string path) => $"`{method} {ApiPaths.Root}/{path}`";
}
