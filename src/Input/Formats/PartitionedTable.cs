using GotEval.Input.Tables;

namespace GotEval.Input.Formats;

/// <summary>Gives back the columns that Spark, DuckDB and Arrow move into folder names, as in <c>model=arima/part-0.parquet</c>.</summary>
internal sealed class PartitionedTable : TableView
{
    private readonly string[] _values;

    private PartitionedTable(Table inner, List<string[]> partitions)
        : base(inner, partitions.Select(pair => pair[0])) =>
        _values = [.. partitions.Select(pair => pair[1] == "__HIVE_DEFAULT_PARTITION__" ? "" : Uri.UnescapeDataString(pair[1]).Trim())];

    public override IColumnRuns? Runs => Inner.Runs;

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

    public override ReadOnlySpan<char> Text(int column) => column < InnerWidth ? Inner.Text(column) : _values[column - InnerWidth];

    public override IReadOnlyList<string> Head(int column) => column < InnerWidth ? Inner.Head(column) : [_values[column - InnerWidth]];
}
