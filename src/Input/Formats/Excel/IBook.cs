namespace GotEval.Input.Formats.Excel;

/// <summary>The sheets of a workbook in any of Excel's formats. Damage shows as an exception of any kind.</summary>
internal interface IBook : IDisposable
{
    IReadOnlyList<(string Name, bool IsHidden)> Sheets { get; }

    /// <summary>The rows in ascending order, perhaps without the empty ones. Read one sheet at a time.</summary>
    IEnumerable<SheetRow> RowsOf(int sheet);

    List<MergedRange> MergesOf(int sheet);
}

/// <summary>A row, counted from 1, and its cells from the first column on. They last until the next row is read.</summary>
internal readonly record struct SheetRow(int Number, List<Cell> Cells);

/// <summary>Cells that are shown as one, by their first column, counted from 0, and their rows, counted from 1.</summary>
internal readonly record struct MergedRange(int Column, int FirstRow, int LastRow);
