using System.Globalization;
using System.Text;
using ExcelDataReader;
using GotEval.Input.Fields;

namespace GotEval.Input.Formats.Excel;

/// <summary>A workbook in one of the binary formats, xls and xlsb.</summary>
internal sealed class BinaryBook : IBook
{
    private readonly IExcelDataReader _reader;
    private readonly List<(string, bool)> _sheets = [];
    private int _unread = -1;

    public BinaryBook(Stream stream)
    {
        // The library looks up Windows-1252 by number.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        _reader = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
        do
        {
            _sheets.Add((_reader.Name ?? "", _reader.VisibleState is "hidden" or "veryhidden"));
        } while (_reader.NextResult());
    }

    public IReadOnlyList<(string Name, bool IsHidden)> Sheets => _sheets;

    public IEnumerable<SheetRow> RowsOf(int sheet)
    {
        MoveTo(sheet);
        _unread = -1;
        var cells = new List<Cell>();
        for (var row = 1; _reader.Read(); row++)
        {
            cells.Clear();
            cells.AddRange(Enumerable.Range(0, Math.Min(_reader.FieldCount, InputLimits.Columns + 1)).Select(CellAt));
            yield return new(row, cells);
        }
    }

    public List<MergedRange> MergesOf(int sheet)
    {
        MoveTo(sheet);
        return [.. (_reader.MergeCells ?? []).Select(range => new MergedRange(range.FromColumn, range.FromRow + 1, range.ToRow + 1))];
    }

    public void Dispose() => _reader.Dispose();

    private void MoveTo(int sheet)
    {
        if (_unread != sheet)
        {
            _reader.Reset();
            for (_unread = 0; _unread < sheet; _unread++)
            {
                _reader.NextResult();
            }
        }
    }

    private Cell CellAt(int column) =>
        _reader.GetValue(column) switch
        {
            null => default,
            DateTime time => new(FieldText.Of(time)),
            double number => Cell.Of(number, _reader.GetNumberFormatString(column)),
            int number => Cell.Of(number, _reader.GetNumberFormatString(column)),
            var other => new(Convert.ToString(other, CultureInfo.InvariantCulture)),
        };
}
