using System.Text.RegularExpressions;
using GotEval.Contracts;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Lakehouse;

/// <summary>Delta, Iceberg and Hudi keep replaced files beside the current ones, and only their logs tell the two apart.</summary>
/// <remarks>A table is looked for in every folder above a Parquet file, since a path may name one partition, or several tables.</remarks>
internal sealed partial class LakeTables(FileTree tree)
{
    private readonly Dictionary<string, DeltaTable?> _tables = [];

    /// <summary>The files that a search found, without those that their table has replaced or never committed.</summary>
    /// <param name="search">Finds the files.</param>
    /// <param name="searched">The folder that was searched.</param>
    /// <param name="pathOf">A file's path in the tree.</param>
    /// <exception cref="BadInputException">A table cannot be read rightly.</exception>
    public List<string> CurrentAmong(Func<IEnumerable<string>> search, string searched, Func<string, string> pathOf)
    {
        var current = Search();

        // A commit between the search and the reading of its log would have left its new files unseen.
        current = _tables.Values.Any(table => table is not null) ? Search() : current;
        foreach (var table in _tables.Values.OfType<DeltaTable>().Distinct())
        {
            table.RequireFilesUnder(searched);
        }

        return current;

        List<string> Search() => [.. search().Where(file => TableOf(pathOf(file))?.Holds(pathOf(file)) != false)];
    }

    /// <summary>A shell turns a glob into names, so a file that is named must be current too.</summary>
    /// <exception cref="BadInputException">It is not, or its table cannot be read rightly.</exception>
    public void RequireCurrent(string path)
    {
        if (TableOf(path) is { } table && !table.Holds(path))
        {
            throw new BadInputException(
                $"{Wording.FileName(path)}: this file is not part of the current version of its Delta table. "
                    + "Give the table's folder instead, or copy the file out of it."
            );
        }
    }

    public DeltaTable? TableOf(string path) =>
        path.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase) ? TableAtOrAbove(FileTree.ParentOf(path)) : null;

    [GeneratedRegex(@"^(v[0-9]+|[0-9]+-[0-9a-f-]{36})(\.gz)?\.metadata\.json(\.gz)?$")]
    private static partial Regex IcebergMetadata();

    private static BadInputException Unread(string root, string kind, string export) =>
        new(
            $"{Wording.FileName(root)}: this is {kind} table, whose folder also holds rows that were replaced or deleted. "
                + $"Export its current version as plain Parquet, as Spark does with {export}.write.parquet(FOLDER)."
        );

    private DeltaTable? TableAtOrAbove(string folder)
    {
        if (!_tables.TryGetValue(folder, out var table))
        {
            // Tables do not nest, so the many partitions of one need no look of their own.
            _tables[folder] = table = (folder.Length > 0 ? TableAtOrAbove(FileTree.ParentOf(folder)) : null) ?? TableAt(folder);
        }

        return table;
    }

    /// <summary>Delta comes first, since a Delta table may carry the others' metadata too.</summary>
    private DeltaTable? TableAt(string folder) =>
        tree.FilesIn(folder + DeltaTable.LogFolder).ToList() is { Count: > 0 } log ? new DeltaTable(tree, folder, log)
        : tree.FilesIn(folder + ".hoodie/").Contains("hoodie.properties")
            ? throw Unread(folder, "a Hudi", "spark.read.format(\"hudi\").load(TABLE)")
        : tree.FilesIn(folder + "metadata/").Any(IcebergMetadata().IsMatch) ? throw Unread(folder, "an Iceberg", "spark.table(NAME)")
        : null;
}
