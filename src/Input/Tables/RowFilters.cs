using GotEval.Contracts;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Tables;

/// <summary>The user's <c>--where</c> options. A row stays if it has one of the wanted values in each column that they name.</summary>
internal sealed class RowFilters(IEnumerable<string> options)
{
    private readonly List<Filter> _filters = [.. options.Select(Parse).Distinct()];
    private readonly HashSet<Filter> _used = [];

    public IEnumerable<string> ColumnsNamed => _filters.Select(filter => filter.Column);

    /// <summary>Whether the user picks rows by this column. No rule then picks among them again.</summary>
    public bool Picks(Table table, int column) => On(table, column).Any();

    public Table Apply(Table table)
    {
        var wanted = Enumerable
            .Range(0, _filters.Count == 0 ? 0 : table.Header.Count)
            .SelectMany(i => On(table, i), (i, filter) => (Column: i, Filter: filter))
            .ToList();
        lock (_used)
        {
            _used.UnionWith(wanted.Select(entry => entry.Filter));
        }

        return wanted.Count == 0 ? table : new FilteredTable(table, wanted.ToLookup(entry => entry.Column, entry => entry.Filter.Value));
    }

    /// <summary>A misspelt column must not let every row through.</summary>
    public void RequireUsed()
    {
        if (_filters.Except(_used).FirstOrDefault() is { } filter)
        {
            var files = filter.Table is null ? "file" : $"file of the {filter.Table}".ToLowerInvariant();
            throw new BadInputException(
                $"--where names the column {Wording.Quote(filter.Column)}, which no {files} has. Check its spelling against the header."
            );
        }
    }

    private IEnumerable<Filter> On(Table table, int column) =>
        _filters.Where(filter =>
            (filter.Table ?? table.File.Table) == table.File.Table
            && table.Header[column].Length > 0
            && ColumnNames.Fold(table.Header[column]) == ColumnNames.Fold(filter.Column)
        );

    private static Filter Parse(string option) =>
        option?.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var value]
            ? throw new BadInputException(
                $"--where {Wording.Quote(option)} must be COLUMN=VALUE or TABLE.COLUMN=VALUE, such as scenario=base."
            )
        : key.Split('.', 2) is [var word, { Length: > 0 } column] && ColumnNames.TableOf(word) is { } table ? new(table, column, value)
        : new(null, key, value);

    private sealed record Filter(TableKind? Table, string Column, string Value);
}
