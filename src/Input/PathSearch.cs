using GotEval.Contracts;
using GotEval.Input.Lakehouse;
using GotEval.Input.Phrasing;
using Microsoft.Extensions.FileSystemGlobbing;

namespace GotEval.Input;

/// <summary>Finds the files that a path, folder or glob names.</summary>
internal static class PathSearch
{
    private static readonly string[] TableExtensions =
    [
        ".csv",
        ".tsv",
        ".tab",
        ".psv",
        ".parquet",
        ".pq",
        ".xlsx",
        ".xlsm",
        ".xls",
        ".jsonl",
        ".ndjson",
        ".geojson",
    ];

    /// <summary>These are as often notes or metadata beside the tables, so they count only where there is nothing else.</summary>
    private static readonly string[] VagueExtensions = [".txt", ".json"];

    public static void RequireUsable(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
        {
            throw new BadInputException($"{Wording.Quote(path)} is not a path. Give a file, a folder, a glob, or - for standard input.");
        }
    }

    public static IReadOnlyList<string> Expand(string path)
    {
        RequireUsable(path);
        try
        {
            return File.Exists(path) ? [Named(path)]
                : Directory.Exists(path)
                    ? Sorted(
                        Current(() => InFolder(path), path),
                        path,
                        "this folder holds no table. Its files must end in .csv, .tsv, .parquet, .xlsx or .jsonl, with or without .gz."
                    )
                : path.AsSpan().ContainsAny('*', '?')
                    ? Sorted(
                        Current(() => Matching(path), RootOf(path) + "."),
                        path,
                        "no file matches this pattern. Check the folder and the spelling."
                    )
                : throw Error(path, "there is no such file or folder. Check the path.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Error(path, $"cannot be searched ({Wording.Escape(e.Message, 200)}). Check the path and its permissions.", e);
        }
    }

    /// <summary>A file's name without its folder and the extensions of its format.</summary>
    public static string Stem(string name) =>
        Path.GetFileNameWithoutExtension(WithoutGzip(name)) is var stem && stem.EndsWith(".snappy", StringComparison.Ordinal)
            ? stem[..^".snappy".Length]
            : WithoutGzip(stem);

    private static string WithoutGzip(string name) => name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name;

    private static List<string> Sorted(IEnumerable<string> files, string path, string problem) =>
        files.Order(StringComparer.Ordinal).ToList() is { Count: > 0 } found ? found : throw Error(path, problem);

    private static List<string> InFolder(string folder) =>
        TablesAmong([
            .. Directory
                .EnumerateFiles(folder, "*", SearchOption.AllDirectories)
                .Where(file => IsVisible(Path.GetRelativePath(folder, file))),
        ]);

    /// <summary>Which files of a folder count as its tables.</summary>
    public static List<string> TablesAmong(List<string> files)
    {
        return EndingIn(TableExtensions) is { Count: > 0 } tables ? tables : EndingIn(VagueExtensions);

        List<string> EndingIn(string[] extensions) =>
            files.FindAll(file => extensions.Contains(Path.GetExtension(WithoutGzip(file)), StringComparer.OrdinalIgnoreCase));
    }

    /// <summary>False for hidden files, Excel's lock files, and Spark's markers and unfinished parts.</summary>
    public static bool IsVisible(string relativePath) =>
        !relativePath
            .Split('/', Path.DirectorySeparatorChar)
            .Any(part => part is ['.', ..] or ['~', '$', ..] or "_SUCCESS" or "_temporary" or "_delta_log" or "__MACOSX");

    /// <summary>The folder before the first wildcard, with its separator.</summary>
    private static string RootOf(string glob) =>
        glob[..(glob.AsSpan(0, glob.AsSpan().IndexOfAny('*', '?')).LastIndexOfAny('/', Path.DirectorySeparatorChar) + 1)];

    private static string Named(string file)
    {
        new LakeTables(FileTree.Disk).RequireCurrent(FileTree.PathOnDisk(file));
        return file;
    }

    private static List<string> Current(Func<IEnumerable<string>> search, string folder) =>
        new LakeTables(FileTree.Disk).CurrentAmong(search, FileTree.PathOnDisk(folder).TrimEnd('/') + "/", FileTree.PathOnDisk);

    private static IEnumerable<string> Matching(string glob)
    {
        var root = RootOf(glob);
        var folder = root.Length == 0 ? "." : root;
        var pattern = glob[root.Length..].Replace(Path.DirectorySeparatorChar, '/');

        // The matcher has no single-character wildcard, so it finds more, and the whole pattern then sifts that.
        var matcher = new Matcher(OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);
        matcher.AddInclude(string.Join('/', pattern.Split('/').Select(part => part.Contains('?') ? "*" : part)));
        var sieve = pattern.Replace("**/", "*", StringComparison.Ordinal);
        return matcher
            .GetResultsInFullPath(folder)
            .Select(file => Path.GetRelativePath(folder, file))
            .Where(file =>
                IsVisible(file)
                && System.IO.Enumeration.FileSystemName.MatchesSimpleExpression(sieve, file.Replace(Path.DirectorySeparatorChar, '/'))
            )
            .Select(file => root + file);
    }

    private static InputException Error(string path, string problem, Exception? cause = null) => new(path, "", null, null, problem, cause);
}
