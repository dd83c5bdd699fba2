using System.Globalization;
using System.Text.RegularExpressions;
using GotEval.Contracts;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Lakehouse;

/// <summary>The files of a Delta table's current version, by the Delta Transaction Log Protocol.</summary>
/// <remarks>They are then read as plain Parquet, so a table whose rows differ from those of its files is refused.</remarks>
internal sealed partial class DeltaTable
{
    public const string LogFolder = "_delta_log/";

    /// <summary>These leave a file's rows as they are, or show it elsewhere in the log when they do not.</summary>
    private static readonly string[] KnownFeatures =
    [
        "columnMapping",
        "deletionVectors",
        "timestampNtz",
        "typeWidening",
        "typeWidening-preview",
        "v2Checkpoint",
        "vacuumProtocolCheck",
        "variantType",
        "variantType-preview",
    ];

    private readonly FileTree _tree;
    private readonly string _root;
    private readonly DeltaState _state = new();
    private readonly HashSet<string> _files;

    /// <exception cref="BadInputException">The log is damaged, or uses what cannot be read.</exception>
    public DeltaTable(FileTree tree, string root, List<string> log)
    {
        (_tree, _root) = (tree, root);
        Replay([.. log.Select(name => LogName().Match(name)).Where(match => match.Success)]);
        _files = [.. _state.Files.Select(file => root + Uri.UnescapeDataString(file.Path))];
        if (Obstacle() is { } obstacle)
        {
            throw Error(obstacle);
        }
    }

    public bool Holds(string path) => _files.Contains(path);

    /// <summary>A copy that is still under way would otherwise pass for a smaller table.</summary>
    public void RequireFilesUnder(string searched)
    {
        foreach (var folder in _files.Where(file => file.StartsWith(searched, StringComparison.Ordinal)).GroupBy(FileTree.ParentOf))
        {
            if (folder.Except(_tree.FilesIn(folder.Key).Select(name => folder.Key + name)).FirstOrDefault() is { } lost)
            {
                throw Error($"lacks its file {Wording.Quote(lost.AsSpan(_root.Length))}, so it may be only partly copied");
            }
        }
    }

    [GeneratedRegex(
        @"^00(?<version>[0-9]{18})\.(?:(?<commit>json)|checkpoint\.(?:[0-9]{10}\.0(?<parts>[0-9]{9})\.|(?<id>[0-9a-f-]{36})\.)?parquet)$"
    )]
    private static partial Regex LogName();

    private static long VersionOf(Match name) => long.Parse(name.Groups["version"].ValueSpan, CultureInfo.InvariantCulture);

    /// <summary>Takes the newest checkpoint that has all its parts, and then every later commit.</summary>
    private void Replay(List<Match> log)
    {
        var checkpoint = log.Where(name => !name.Groups["commit"].Success)
            .GroupBy(name => (Version: VersionOf(name), Parts: name.Groups["parts"].Value, Id: name.Groups["id"].Value))
            .Where(parts => parts.Key.Parts.Length == 0 || parts.Count() == int.Parse(parts.Key.Parts, CultureInfo.InvariantCulture))
            .MaxBy(parts => parts.Key.Version);
        foreach (var part in checkpoint?.ToList() ?? [])
        {
            var sidecars = new List<string>();
            Read(part.Value, content => sidecars = DeltaCheckpoint.Apply(content, _state));
            foreach (var sidecar in sidecars)
            {
                Read("_sidecars/" + Uri.UnescapeDataString(sidecar).Split('/', '\\')[^1], content =>
                    DeltaCheckpoint.Apply(content, _state)
                );
            }
        }

        var commits = log.Where(name => name.Groups["commit"].Success).ToDictionary(VersionOf, name => name.Value);
        var newest = log.Select(VersionOf).DefaultIfEmpty().Max();
        for (var version = (checkpoint?.Key.Version ?? -1) + 1; version <= newest; version++)
        {
            Read(
                commits.GetValueOrDefault(version)
                    ?? throw Error($"lacks version {version} in its log, and a Parquet checkpoint after that"),
                content => DeltaCommit.Apply(content, _state)
            );
        }
    }

    private void Read(string name, Action<Stream> apply)
    {
        try
        {
            using var content = _tree.Open(_root + LogFolder + name);
            apply(content);
        }
        catch (Exception e) when (e is not (StoreException or OperationCanceledException))
        {
            throw Error($"has a log file {Wording.Quote(name)} that cannot be read ({Wording.Escape(e.Message, 120)})", e);
        }
    }

    private string? Obstacle() =>
        _state.Schema is null ? "has no schema in its log"
        : _state.Features.Except(KnownFeatures).ToList() is { Count: > 0 } unknown ? $"needs a reader of {Wording.List(unknown, 3)}"
        : _state.Schema.Contains("delta.columnMapping.physicalName", StringComparison.Ordinal)
            ? "maps its columns to other names in its files"
        : _state.Files.Any(file => file.Vector.Length > 0) ? "has deletion vectors, so its files hold rows that were deleted"
        : _files.Any(IsOutside) ? "has files outside its folder, as a shallow clone does"
        : _state.PartitionColumns.Find(column => !_files.All(file => HasFolderFor(column, file))) is { } hidden
            ? $"keeps the column {Wording.Quote(hidden)} only in its log"
        : null;

    private bool IsOutside(string file) =>
        file[_root.Length..] is var path
        && (path.Contains(":/", StringComparison.Ordinal) || path.Split('/').Any(part => part is "" or "." or ".."));

    private bool HasFolderFor(string column, string file) =>
        file[_root.Length..]
            .Split('/')
            .Any(part => Uri.UnescapeDataString(part).StartsWith(column + "=", StringComparison.OrdinalIgnoreCase));

    private BadInputException Error(string problem, Exception? cause = null) =>
        new(
            $"{Wording.FileName(_root)}: this Delta table {problem}. Export its current version as plain Parquet, "
                + "as Spark does with spark.read.format(\"delta\").load(TABLE).write.parquet(FOLDER).",
            cause
        );
}
