using GotEval.Input.Fields;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Formats.Excel;

/// <summary>One sheet of an Excel workbook. Formulas give the values that were saved with them.</summary>
internal sealed class WorkbookTable : Table
{
    private const long MostCells = 1L << 30;

    /// <summary>The first rows of every sheet stay in memory, so each of their cells counts as this many.</summary>
    private const int PreviewWeight = 64;

    private readonly IBook _book;
    private readonly IEnumerator<SheetRow> _rows;
    private readonly TablePreview _preview;
    private readonly MergedCells? _merged;
    private readonly CancellationToken _cancellation;
    private long _cellsSpanned;

    public WorkbookTable(
        Stream stream,
        FileReading file,
        ColumnNames names,
        string[]? header,
        IReadOnlyList<string> wanted,
        CancellationToken cancellation
    )
        : base(file)
    {
        (_cancellation, file.LineWord) = (cancellation, "row");
        try
        {
            _book = Open(stream, file);
            var sheets = _book
                .Sheets.Select((sheet, i) => new Sheet(sheet.Name, sheet.IsHidden, new(FirstRows(i, header?.Length ?? 0), names, header)))
                .ToList();
            var sheet = Sheet.Choose(sheets, file, wanted);
            _preview = sheet.Preview;
            (Header, HeaderLine) = (_preview.Header, _preview.HeaderIndex + 1);
            RequireFewColumns(Header.Count);
            _merged = MergedCells.Of(_book.MergesOf(sheets.IndexOf(sheet)), _preview.RowsBeforeData, file);
            _preview.Account(file, row => row + 1);
            file.Describe("format", $"Excel, sheet {Wording.Quote(sheet.Name)}");
            _rows = _book.RowsOf(sheets.IndexOf(sheet)).GetEnumerator();
        }
        catch (Exception e) when (IsDamage(e))
        {
            throw Damaged(e);
        }
    }

    public override bool MoveNext()
    {
        while (NextRow())
        {
            if (Line <= _preview.RowsBeforeData)
            {
                continue;
            }

            _merged?.MoveTo(_rows.Current);
            var (cells, filled, last) = (_rows.Current.Cells, 0, default(Cell));
            for (var column = 0; column < Math.Min(cells.Count, Header.Count) && filled < 2; column++)
            {
                (filled, last) = cells[column].IsEmpty ? (filled, last) : (filled + 1, cells[column]);
            }

            if (filled == 1 && TablePreview.StartsRemark(last.Text))
            {
                File.Skip(Line, "of comment");
            }
            else if (filled > 0)
            {
                return true;
            }
        }

        return false;
    }

    public override ReadOnlySpan<char> Text(int column) => Checked(_merged?.Covering(column) ?? CellAt(column).ToString(), column);

    public override bool TryGetNumber(int column, out double number)
    {
        // A label holds for each row that it spans. An amount would then count several times.
        var value = _merged?.Covering(column) is null ? CellAt(column).Number : double.NaN;
        number = value ?? 0;
        return value is not null;
    }

    public override ColumnContent ContentOf(int column) => _preview.ContentOf(column);

    public override IReadOnlyList<string> Head(int column) => _preview.Head(column);

    public override void Dispose()
    {
        _rows.Dispose();
        _book.Dispose();
        base.Dispose();
    }

    private static IBook Open(Stream stream, FileReading file)
    {
        if (stream.ReadByte() == 'P')
        {
            var package = new XlsxPackage(stream, file);
            if (!package.Main.EndsWith(".bin", StringComparison.OrdinalIgnoreCase))
            {
                return new XlsxBook(package, file);
            }

            package.Dispose();
        }

        stream.Position = 0;
        return new BinaryBook(stream);
    }

    private Cell CellAt(int column)
    {
        var cell = _rows.Current.Cells is var cells && column < cells.Count ? cells[column] : default;
        if (cell.IsUncalculated)
        {
            File.Note(
                $"{Wording.Quote(Header[column])} has formulas that were saved without their values, and are read as empty. "
                    + "Open the workbook in a spreadsheet and save it again."
            );
        }

        return cell;
    }

    /// <summary>All are equally wide, and the empty ones keep their places.</summary>
    private List<string[]> FirstRows(int sheet, int leastWidth)
    {
        var rows = new string[TablePreview.MostRows][];
        foreach (var (number, cells) in _book.RowsOf(sheet).TakeWhile(row => row.Number <= rows.Length))
        {
            rows[number - 1] = [.. cells.Select((cell, column) => Checked(cell.ToString(), column).ToString())];
        }

        var (width, count) = (
            Math.Max(leastWidth, rows.Max(row => row?.Length ?? 0)),
            Array.FindLastIndex(rows, row => row is not null) + 1
        );
        Span((long)PreviewWeight * (width + 1) * rows.Length);
        return [.. rows.Take(count).Select(row => (string[])[.. row ?? [], .. Enumerable.Repeat("", width - (row?.Length ?? 0))])];
    }

    private bool NextRow()
    {
        try
        {
            if (!_rows.MoveNext())
            {
                return false;
            }
        }
        catch (Exception e) when (IsDamage(e))
        {
            throw Damaged(e);
        }

        Line = _rows.Current.Number;
        Span(Math.Max(Header.Count, _rows.Current.Cells.Count));
        return true;
    }

    private void Span(long cells)
    {
        _cancellation.ThrowIfCancellationRequested();
        if ((_cellsSpanned += cells) > MostCells)
        {
            throw File.Error(
                $"the sheets span more than {Wording.Number(MostCells)} cells, which is the limit. Delete the unused rows and columns."
            );
        }
    }

    private InputException Damaged(Exception e) =>
        File.Error(
            $"this workbook is damaged, cut short or locked with a password ({Wording.Escape(e.Message, 120)}). Save it again, or as CSV.",
            e
        );
}
