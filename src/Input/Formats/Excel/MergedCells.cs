using ExcelDataReader;
using GotEval.Input.Tables;

namespace GotEval.Input.Formats.Excel;

/// <summary>Cells that span several rows. A workbook stores the text only in the first of them.</summary>
internal sealed class MergedCells
{
    private readonly Queue<CellRange> _ahead;
    private readonly Dictionary<int, (CellRange Range, string Text)> _latest = [];
    private int _row;

    private MergedCells(Queue<CellRange> ranges) => _ahead = ranges;

    /// <summary>Null if none lies among the data.</summary>
    public static MergedCells? Of(CellRange[]? ranges, int firstRow, FileReading file)
    {
        var tall = new Queue<CellRange>(
            (ranges ?? []).Where(range => range.FromRow >= firstRow && range.ToRow > range.FromRow).OrderBy(range => range.FromRow)
        );
        if (tall.Count == 0)
        {
            return null;
        }

        file.Describe("format", "a merged label holds for each of its rows");
        return new(tall);
    }

    /// <summary>Goes on to a row, counted from zero, whose own cells are given by column.</summary>
    public void MoveTo(int row, Func<int, string> textOf)
    {
        for (_row = row; _ahead.TryPeek(out var range) && range.FromRow <= row; _ahead.Dequeue())
        {
            _latest[range.FromColumn] = (range, textOf(range.FromColumn));
        }
    }

    /// <summary>The text of the cell above that reaches down to this row, if there is one.</summary>
    public string? Covering(int column) =>
        _latest.TryGetValue(column, out var cell) && cell.Range.FromRow < _row && _row <= cell.Range.ToRow ? cell.Text : null;
}
