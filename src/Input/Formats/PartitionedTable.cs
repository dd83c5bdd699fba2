using GotEval.Input.Fields;
using GotEval.Input.Tables;

namespace GotEval.Input.Formats;

/// <summary>Gives back the columns that Spark, DuckDB and Arrow move into folder names, as in <c>model=arima/part-0.parquet</c>.</summary>
internal sealed class PartitionedTable : Table
{
    private readonly Table _inner;
    private readonly string[] _values;

    private PartitionedTable(Table inner, List<string[]> partitions)
        : base(inner.File)
    {
        _inner = inner;
        _values = [.. partitions.Select(pair => pair[1] == "__HIVE_DEFAULT_PARTITION__" ? "" : Uri.UnescapeDataString(pair[1]).Trim())];
        (Header, HeaderLine, Separator) = ([.. inner.Header, .. partitions.Select(pair => pair[0])], inner.HeaderLine, inner.Separator);
    }

    /// <summary>The table with a column for each folder that names a role which the file itself may lack.</summary>
    public static Table Wrap(Table table, ColumnNames names)
    {
        var partitions = table
            .File.Name.Split('/', '\\')[..^1]
            .Select(folder => folder.Split('=', 2))
            .Where(pair => pair.Length == 2 && names.IsKnown(pair[0]) && !table.Header.Any(name => names.AreAlike(name, pair[0])))
            .ToList();
        return partitions.Count == 0 || table.File.Table is TableKind.Locales or TableKind.Costs or TableKind.Products
            ? table
            : new PartitionedTable(table, partitions);
    }

    public override bool MoveNext()
    {
        var moved = _inner.MoveNext();
        Line = _inner.Line;
        return moved;
    }

    public override ReadOnlySpan<char> Text(int column) =>
        column < _inner.Header.Count ? _inner.Text(column) : _values[column - _inner.Header.Count];

    public override bool TryGetNumber(int column, out double number) =>
        column < _inner.Header.Count ? _inner.TryGetNumber(column, out number) : base.TryGetNumber(column, out number);

    public override ColumnContent ContentOf(int column) => column < _inner.Header.Count ? _inner.ContentOf(column) : ColumnContent.Text;
}
