namespace GotEval.Input.Lakehouse;

/// <summary>A disk or a store's inbox. A folder is empty for the top, and otherwise ends in a slash.</summary>
/// <param name="FilesIn">The names of the files that lie in a folder itself. A folder that is not there has none.</param>
/// <param name="Open">Opens a file by its path.</param>
internal sealed record FileTree(Func<string, IEnumerable<string>> FilesIn, Func<string, Stream> Open)
{
    public static FileTree Disk { get; } =
        new(
            folder => Directory.Exists(folder) ? Directory.EnumerateFiles(folder).Select(file => Path.GetFileName(file)) : [],
            File.OpenRead
        );

    public static string PathOnDisk(string path) => Path.GetFullPath(path).Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>The folder that holds a file or a folder.</summary>
    public static string ParentOf(string path) => path[..(path.AsSpan().TrimEnd('/').LastIndexOf('/') + 1)];
}
