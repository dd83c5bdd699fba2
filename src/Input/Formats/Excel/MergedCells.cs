using GotEval.Input.Tables;

namespace GotEval.Input.Formats.Excel;

/// <summary>Cells that span several rows. A workbook stores the text only in the first of them.</summary>
internal sealed class MergedCells
{
    private readonly Queue<MergedRange> _ahead;
    private readonly Dictionary<int, (MergedRange Range, string Text)> _latest = [];
    private int _row;

    private MergedCells(Queue<MergedRange> ranges) => _ahead = ranges;

    /// <summary>Null if none lies among the data.</summary>
    public static MergedCells? Of(List<MergedRange> ranges, int rowsBeforeData, FileReading file)
    {
        var tall = new Queue<MergedRange>(
            ranges.Where(range => range.FirstRow > rowsBeforeData && range.LastRow > range.FirstRow).OrderBy(range => range.FirstRow)
        );
        if (tall.Count == 0)
        {
            return null;
        }

        file.Describe("format", "a merged label holds for each of its rows");
        return new(tall);
    }

    public void MoveTo(SheetRow row)
    {
        for (_row = row.Number; _ahead.TryPeek(out var range) && range.FirstRow <= _row; _ahead.Dequeue())
        {
            _latest[range.Column] = (range, range.FirstRow == _row ? row.Cells.ElementAtOrDefault(range.Column).ToString() : "");
        }
    }

    /// <summary>The text of the cell above that reaches down to this row, if there is one.</summary>
    public string? Covering(int column) =>
        _latest.TryGetValue(column, out var cell) && cell.Range.FirstRow < _row && _row <= cell.Range.LastRow ? cell.Text : null;
}
