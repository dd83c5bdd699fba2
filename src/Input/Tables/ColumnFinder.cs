using GotEval.Input.Phrasing;

namespace GotEval.Input.Tables;

/// <summary>Hands out the columns of one table to roles, each column to one role at most.</summary>
internal sealed class ColumnFinder
{
    private readonly Table _table;
    private readonly string[] _folded;
    private readonly ColumnNames _names;
    private readonly Dictionary<Role, List<int>> _chosen;
    private readonly HashSet<int> _taken;
    private readonly List<(int Column, string Text)> _found = [];

    /// <param name="table">The table.</param>
    /// <param name="names">The names in use.</param>
    /// <param name="roles">The roles that this kind of table can have.</param>
    public ColumnFinder(Table table, ColumnNames names, params Role[] roles)
    {
        (_table, _names) = (table, names);
        _folded = [.. table.Header.Select(ColumnNames.Fold)];
        _chosen = roles.ToDictionary(role => role, role => names.Chosen(role, table));
        _taken = [.. _chosen.Values.SelectMany(columns => columns)];
    }

    /// <summary>The named columns that have no role yet.</summary>
    public IEnumerable<int> Free => Enumerable.Range(0, _folded.Length).Where(i => _table.Header[i].Length > 0 && !_taken.Contains(i));

    public IReadOnlyList<int> Chosen(Role role) => _chosen.GetValueOrDefault(role) ?? [];

    /// <summary>The free columns with one of these folded names.</summary>
    public List<int> Named(params string[] names) => [.. Free.Where(i => names.Contains(_folded[i]))];

    /// <summary>Takes the column of a role, or returns -1. Two equally good names are an error.</summary>
    /// <param name="role">The role.</param>
    /// <param name="lastResorts">Further names to try, in order.</param>
    public int Find(Role role, params string[][] lastResorts) => Take(role, Candidates(role, lastResorts));

    /// <summary>The columns that the user chose for a role, or else those with its surest name.</summary>
    public IReadOnlyList<int> Candidates(Role role, params string[][] lastResorts) =>
        Chosen(role).Count > 0
            ? Chosen(role)
            : ColumnNames.Tiers(role).Concat(lastResorts).Select(Named).FirstOrDefault(found => found.Count > 0) ?? [];

    /// <summary>Whether the user chose a role's column, or one has the role's own name. Nothing overrules either.</summary>
    public bool IsCertain(Role role) => Chosen(role).Count > 0 || Named(ColumnNames.Word(role)).Count > 0;

    /// <summary>Takes the only candidate, or returns -1 if there is none.</summary>
    public int Take(Role role, IReadOnlyList<int> candidates)
    {
        var word = ColumnNames.Word(role);
        if (candidates.Count > 1)
        {
            throw _table.HeaderError(
                candidates.DistinctBy(i => _table.Header[i]).Count() == 1
                    ? $"two columns are called {Wording.Quote(_table.Header[candidates[0]])}. Rename or remove one."
                    : $"the {word} could be any of the columns {Names(candidates)}. Choose one with --column {word}=NAME."
            );
        }

        Take(word, candidates);
        return candidates is [var only] ? only : -1;
    }

    /// <summary>Takes columns that together serve one purpose.</summary>
    public void Take(string purpose, IReadOnlyList<int> columns)
    {
        _taken.UnionWith(columns);
        if (columns.Count > 0)
        {
            _found.Add(
                (columns[0], columns is [var only] && _table.Header[only] == purpose ? purpose : $"{purpose} = {Names(columns, 4)}")
            );
        }
    }

    public string Names(IEnumerable<int> columns, int most = 8) => Wording.List(columns.Select(i => _table.Header[i]), most);

    public InputException Missing(Role role, string otherwise = "") =>
        _table.HeaderError(
            $"there is no {ColumnNames.Word(role)} column among {Wording.List(_table.Header, 12)}. "
                + $"Name it with --column {ColumnNames.Word(role)}=NAME{otherwise}."
                + (
                    _table.HeaderLine is null || _table.Header.Any(_names.IsKnown)
                        ? ""
                        : $" If the file has no header, name its columns with --header {_table.File.TableName}=NAME,NAME,..."
                )
        );

    /// <summary>Records which columns were and were not used.</summary>
    public void Describe()
    {
        _table.File.UnusedColumns = [.. Free.Select(i => _table.Header[i])];
        _table.File.Describe("columns", string.Join("; ", _found.OrderBy(role => role.Column).Select(role => role.Text)));
        if (Free.Any())
        {
            _table.File.Describe("not read", Names(Free));
        }
    }
}
