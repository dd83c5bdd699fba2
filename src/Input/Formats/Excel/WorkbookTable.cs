using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using GotEval.Input.Fields;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Formats.Excel;

/// <summary>One sheet of an Excel workbook. Formulas give the values that were saved with them.</summary>
internal sealed class WorkbookTable : Table
{
    private const long MostCells = 1L << 30;

    private readonly IExcelDataReader _reader;
    private readonly TablePreview _preview;
    private readonly MergedCells? _merged;
    private readonly CancellationToken _cancellation;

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
            RequireModestSize(stream);

            // The library looks up Windows-1252 by number, even for xlsx.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            _reader = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
            var sheets = new List<Sheet>();
            do
            {
                sheets.Add(
                    new Sheet(
                        _reader.Name ?? "",
                        _reader.VisibleState is "hidden" or "veryhidden",
                        new TablePreview(FirstRows(), names, header)
                    )
                );
            } while (_reader.NextResult());

            var sheet = Sheet.Choose(sheets, file, wanted);
            _preview = sheet.Preview;
            _reader.Reset();
            for (var i = 0; i < sheets.IndexOf(sheet); i++)
            {
                _reader.NextResult();
            }

            (Header, HeaderLine) = (_preview.Header, _preview.HeaderIndex + 1);
            RequireFewColumns(Header.Count);
            _preview.Account(file, row => row + 1);
            file.Describe("format", $"Excel, sheet {Wording.Quote(sheet.Name)}");
            _merged = MergedCells.Of(_reader.MergeCells, _preview.RowsBeforeData, file);
            if ((long)_reader.RowCount * _reader.FieldCount > MostCells)
            {
                throw file.Error(
                    $"the sheet spans more than {Wording.Number(MostCells)} cells, which is the limit. Delete the unused rows and columns."
                );
            }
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

            _merged?.MoveTo((int)Line - 1, CellText);
            var filled = Enumerable
                .Range(0, Header.Count)
                .Where(i => _reader.GetValue(i) is string text ? !FieldText.Trim(text).IsEmpty : !_reader.IsDBNull(i))
                .Take(2)
                .ToList();
            if (filled is [var only] && _reader.GetValue(only) is string remark && TablePreview.StartsRemark(remark))
            {
                File.Skip(Line, "of comment");
            }
            else if (filled.Count > 0)
            {
                return true;
            }
        }

        return false;
    }

    public override ReadOnlySpan<char> Text(int column) => Checked(_merged?.Covering(column) ?? CellText(column), column);

    public override bool TryGetNumber(int column, out double number)
    {
        // A label holds for each row that it spans. An amount would then count several times.
        if (_merged?.Covering(column) is not null)
        {
            number = double.NaN;
            return true;
        }

        var value = _reader.GetValue(column);
        number = value as double? ?? value as int? ?? 0;
        return value is double or int;
    }

    public override ColumnContent ContentOf(int column) => _preview.ContentOf(column);

    public override IReadOnlyList<string> Head(int column) => _preview.Head(column);

    public override void Dispose()
    {
        _reader.Dispose();
        base.Dispose();
    }

    private string CellText(int column) =>
        (column < _reader.FieldCount ? _reader.GetValue(column) : null) switch
        {
            null => "",
            DateTime time => FieldText.Of(time),

            // A cell formatted as 000 shows the id 007, and that is what its other exports will say.
            double number
                when double.IsInteger(number)
                    && _reader.GetNumberFormatString(column) is { Length: > 1 } format
                    && !format.AsSpan().ContainsAnyExcept('0') => number.ToString(format, CultureInfo.InvariantCulture),
            double number => FieldText.Of(number),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
        };

    private List<string[]> FirstRows()
    {
        var rows = new List<string[]>();
        while (rows.Count < TablePreview.MostRows && _reader.Read())
        {
            _cancellation.ThrowIfCancellationRequested();
            rows.Add([.. Enumerable.Range(0, Math.Min(_reader.FieldCount, InputLimits.Columns + 1)).Select(i => Text(i).ToString())]);
        }

        return rows;
    }

    private bool NextRow()
    {
        _cancellation.ThrowIfCancellationRequested();
        Line++;
        try
        {
            return _reader.Read();
        }
        catch (Exception e) when (IsDamage(e))
        {
            throw Damaged(e);
        }
    }

    /// <summary>Checks the sizes that an xlsx declares for its parts, which the unpacker then holds it to.</summary>
    private void RequireModestSize(Stream stream)
    {
        if (stream.ReadByte() == 'P')
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            if (!zip.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
            {
                throw File.Error("this is a zip archive, but not an Excel workbook. Unpack it, or save the table as xlsx or CSV.");
            }

            if (
                InputLimits.ExpandsTooFar(stream.Length, zip.Entries.Sum(entry => entry.Length))
                || zip.Entries.Any(entry =>
                    entry.Length > InputLimits.BytesAtOnce && !entry.FullName.Contains("worksheets", StringComparison.OrdinalIgnoreCase)
                )
            )
            {
                throw File.Error(
                    $"expands to over {InputLimits.ExpansionRatio} times its size, "
                        + $"or has over {InputLimits.BytesAtOnce >> 20} MB of text, which is the limit. Save the sheet as CSV."
                );
            }
        }

        stream.Position = 0;
    }

    private InputException Damaged(Exception e) =>
        File.Error(
            $"this workbook is damaged, cut short or locked with a password ({Wording.Escape(e.Message, 120)}). Save it again, or as CSV.",
            e
        );
}
