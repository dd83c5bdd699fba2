using System.IO.Enumeration;
using GotEval.Contracts;
using GotEval.Input;
using GotEval.Input.Phrasing;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Files;

/// <summary>Checks that users' paths stay inside the inbox, and matches them against its files.</summary>
internal static class InboxPath
{
    /// <exception cref="BadInputException">The text is absolute, climbs, is a URL, or cannot name a blob.</exception>
    public static string OfPattern(string? text)
    {
        var path = (text is ['.', '/', .. var rest] ? rest : text ?? "").TrimEnd('/');
        return path != "-" && BlobName.IsValid(Layout.Inbox + path) ? path : throw Outside(text);
    }

    public static string OfFile(string text) =>
        OfPattern(text) is var path && FixedStartOf(path) == path && !text.EndsWith('/')
            ? path
            : throw new BadInputException(
                $"'{text}' names no single file. Give a path in the inbox with no * or ?, such as actuals/2025-01-11.csv."
            );

    public static string OfPrefix(string text) => BlobName.IsValid(Layout.Inbox + text + "x") ? text : throw Outside(text);

    /// <summary>The text before the first wildcard.</summary>
    public static string FixedStartOf(string pattern) =>
        pattern.AsSpan().IndexOfAny('*', '?') is var wildcard and >= 0 ? pattern[..wildcard] : pattern;

    /// <summary>The files that a folder or a glob names, by the rules for paths on the command line.</summary>
    public static IReadOnlyList<string> Select(string pattern, List<string> files)
    {
        var isFolder = FixedStartOf(pattern) == pattern;
        var root = isFolder ? pattern + "/" : pattern[..(FixedStartOf(pattern).LastIndexOf('/') + 1)];
        var visible = files.FindAll(file => file.StartsWith(root, StringComparison.Ordinal) && PathSearch.IsVisible(file[root.Length..]));
        return isFolder ? PathSearch.TablesAmong(visible) : visible.FindAll(file => Matches(pattern.Split('/'), file.Split('/')));
    }

    /// <summary>Tracks every depth that the pattern can have reached, so that many <c>**</c> cost no more than one.</summary>
    private static bool Matches(string[] pattern, string[] file)
    {
        List<int> depths = [0];
        foreach (var part in pattern)
        {
            depths =
                part == "**" && depths is [var least, ..]
                    ? [.. Enumerable.Range(least, file.Length - least + 1)]
                    :
                    [
                        .. depths
                            .Where(depth =>
                                depth < file.Length && FileSystemName.MatchesSimpleExpression(part, file[depth], ignoreCase: false)
                            )
                            .Select(depth => depth + 1),
                    ];
        }

        return depths.Contains(file.Length);
    }

    private static BadInputException Outside(string? text) =>
        new(
            $"'{Wording.FileName(text ?? "")}' is not a path inside the inbox. Give a relative path such as actuals/2025-01-11.csv, with no '..', "
                + "':' or '\\'. `goteval inbox put` copies a file there."
        );
}
