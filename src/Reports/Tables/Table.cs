namespace GotEval.Reports.Tables;

/// <summary>Typed rows seen through named columns. Every output format writes this one shape.</summary>
internal sealed record Table<TRow>(IReadOnlyList<Column<TRow>> Columns, IEnumerable<TRow> Rows);

internal abstract record Column<TRow>(string Name)
{
    /// <summary>The same column, for rows that hold one of these.</summary>
    public Column<TOuter> Through<TOuter>(Func<TOuter, TRow> inner) =>
        this switch
        {
            NumberColumn<TRow> number => new NumberColumn<TOuter>(Name, row => number.Read(inner(row))),
            CountColumn<TRow> count => new CountColumn<TOuter>(Name, row => count.Read(inner(row))) { MayBeAbsent = count.MayBeAbsent },
            _ => new TextColumn<TOuter>(Name, row => ((TextColumn<TRow>)this).Read(inner(row))),
        };
}

/// <summary>Text, which may be a user's.</summary>
internal sealed record TextColumn<TRow>(string Name, Func<TRow, string?> Read) : Column<TRow>(Name);

/// <summary>A figure, which is absent where it is not defined.</summary>
internal sealed record NumberColumn<TRow>(string Name, Func<TRow, double?> Read) : Column<TRow>(Name);

internal sealed record CountColumn<TRow>(string Name, Func<TRow, long?> Read) : Column<TRow>(Name)
{
    /// <summary>Whether a run from before the column may lack it. The others are declared as never null.</summary>
    public bool MayBeAbsent { get; init; }
}

/// <summary>Lists a table's columns in order.</summary>
internal sealed class Columns<TRow>
{
    private readonly List<Column<TRow>> _columns = [];

    public Columns<TRow> Text(string name, Func<TRow, string?> read, bool when = true) => Add(new TextColumn<TRow>(name, read), when);

    public Columns<TRow> Number(string name, Func<TRow, double?> read, bool when = true) => Add(new NumberColumn<TRow>(name, read), when);

    public Columns<TRow> Count(string name, Func<TRow, long?> read, bool mayBeAbsent = false) =>
        Add(new CountColumn<TRow>(name, read) { MayBeAbsent = mayBeAbsent }, true);

    public Table<TRow> Over(IEnumerable<TRow> rows) => new(_columns, rows);

    private Columns<TRow> Add(Column<TRow> column, bool when)
    {
        if (when)
        {
            _columns.Add(column);
        }

        return this;
    }
}
