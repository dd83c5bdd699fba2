using GotEval.Input.Lakehouse;

namespace GotEval.Running.Files;

/// <summary>Finds the files that a path names in the inbox, and among those of a Delta table the current ones.</summary>
internal static class InboxSearch
{
    /// <param name="inbox">The inbox.</param>
    /// <param name="pattern">A file, a folder or a glob.</param>
    /// <param name="near">All files that start as the pattern does.</param>
    /// <param name="cancellationToken">Ends the search.</param>
    public static Task<List<string>> SelectAsync(
        this InboxFiles inbox,
        string pattern,
        List<string> near,
        CancellationToken cancellationToken
    )
    {
        var (start, byFolder) = (InboxPath.FixedStartOf(pattern), near.ToLookup(FileTree.ParentOf));
        var tables = new LakeTables(new(FilesIn, path => inbox.Open(path, cancellationToken)));

        // A table's log is read synchronously, as every file is.
        return Task.Run(Select, cancellationToken);

        List<string> Select()
        {
            if (near.Contains(pattern))
            {
                tables.RequireCurrent(pattern);
                return [pattern];
            }

            var found = InboxPath.Select(pattern, near);
            return tables.CurrentAmong(() => found, start == pattern ? pattern + "/" : start, path => path);
        }

        IEnumerable<string> FilesIn(string folder) =>
            (
                folder.StartsWith(start, StringComparison.Ordinal)
                    ? byFolder[folder]
                    : inbox.ListAsync(folder, cancellationToken).ToBlockingEnumerable(cancellationToken).Select(file => file.Name)
            )
                .Where(path => FileTree.ParentOf(path) == folder)
                .Select(path => path[folder.Length..]);
    }
}
