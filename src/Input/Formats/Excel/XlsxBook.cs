using System.Globalization;
using System.Xml;
using GotEval.Input.Fields;
using GotEval.Input.Tables;

namespace GotEval.Input.Formats.Excel;

/// <summary>Streams the values of an xlsx workbook (ECMA-376, part 1, section 18), Transitional or Strict.</summary>
/// <remarks>It looks at nothing but values, so widths, fonts and drawings cannot make it fail. ExcelDataReader misreads valid files.</remarks>
internal sealed class XlsxBook : IBook
{
    private readonly XlsxPackage _package;
    private readonly List<(string, bool)> _sheets = [];
    private readonly List<string> _sheetParts = [];
    private readonly List<string> _strings = [];
    private readonly XlsxStyles _styles;

    public XlsxBook(XlsxPackage package, FileReading file)
    {
        _package = package;
        var relations = package.RelationsOf(package.Main);
        var tables = relations.Where(relation => relation.Kind == "worksheet").ToLookup(relation => relation.Id, relation => relation.Part);
        var countsFrom1904 = false;
        using var book = OpenVerified(package.Main);
        if (!book.NextElement() || book.Name != "workbook")
        {
            throw XlsxPackage.NoWorkbook(file);
        }

        while (book.NextElement())
        {
            countsFrom1904 |= book.Name == "workbookPr" && XmlConvert.ToBoolean(book["date1904"]?.ToLowerInvariant() ?? "0");
            if (book.Name == "sheet" && tables[book.Relation ?? ""].FirstOrDefault() is { } part)
            {
                _sheets.Add((PartReader.Unescape(book["name"] ?? ""), book["state"] is "hidden" or "veryHidden"));
                _sheetParts.Add(part);
            }
        }

        using var styles = OpenOptional("styles");
        _styles = new XlsxStyles(styles, countsFrom1904);
        using var strings = OpenOptional("sharedStrings");
        while (strings?.NextElement() == true)
        {
            if (strings.Name == "si")
            {
                _strings.Add(strings.RichText());
            }
        }

        PartReader? OpenOptional(string kind) =>
            (relations.Find(relation => relation.Kind == kind).Part ?? $"xl/{kind}.xml") is var part && package.Has(part)
                ? OpenVerified(part)
                : null;
    }

    public IReadOnlyList<(string Name, bool IsHidden)> Sheets => _sheets;

    public IEnumerable<SheetRow> RowsOf(int sheet)
    {
        using var xml = _package.Open(_sheetParts[sheet]);
        var (cells, last) = (new List<Cell>(), 0);
        while (xml.NextElement())
        {
            if (xml is { Name: "row", Depth: 2 })
            {
                // A row or a cell that does not give its place follows the one before.
                var number = xml["r"] is { } given ? XmlConvert.ToInt32(given) : last + 1;
                last = number > last ? number : throw new InvalidDataException($"row {number} is out of order");
                ReadCells(xml, cells);
                yield return new(number, cells);
            }
        }
    }

    public List<MergedRange> MergesOf(int sheet)
    {
        // They stand after all the rows. Most sheets have none, which their bytes show far sooner than their XML.
        using var xml = _package.Verify(_sheetParts[sheet], "mergeCell"u8) ? _package.Open(_sheetParts[sheet]) : null;
        var ranges = new List<MergedRange>();
        while (xml?.NextElement() == true)
        {
            if (xml.Name == "mergeCell" && xml["ref"]?.Split(':') is [var first, var last])
            {
                ranges.Add(new(ColumnOf(first), RowOf(first), RowOf(last)));
            }
        }

        return ranges;
    }

    public void Dispose() => _package.Dispose();

    /// <summary>The column of a place such as <c>AB12</c>, counted from zero.</summary>
    private static int ColumnOf(string place)
    {
        var column = 0;
        for (var i = 0; i < place.Length && char.IsAsciiLetter(place[i]) && column <= InputLimits.Columns; i++)
        {
            column = (column * 26) + (place[i] & 31);
        }

        return column is > 0 and <= InputLimits.Columns ? column - 1 : throw new InvalidDataException($"there is no cell {place}");
    }

    private static int RowOf(string place) => XmlConvert.ToInt32(string.Concat(place.SkipWhile(char.IsAsciiLetter)));

    /// <summary>Strict workbooks spell dates out, with the rounding error of a count of days in their seconds.</summary>
    private static string DateOf(string text) =>
        text is [_, _, _, _, '-', ..]
        && DateTime.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind, out var time)
        && time is { Kind: not DateTimeKind.Local, Year: < 9999 }
            ? FieldText.Of(time.Date.AddMilliseconds(Math.Round(time.TimeOfDay.TotalMilliseconds)))
            : text;

    private PartReader OpenVerified(string part)
    {
        _package.Verify(part);
        return _package.Open(part);
    }

    private void ReadCells(PartReader xml, List<Cell> cells)
    {
        cells.Clear();
        for (int depth = xml.Depth, column = -1; xml.NextElement(depth); )
        {
            if (xml.Name != "c")
            {
                continue;
            }

            column = xml["r"] is { } place ? ColumnOf(place) : column + 1;
            if (ReadCell(xml) is var cell && cell != default)
            {
                while (cells.Count <= column)
                {
                    cells.Add(column < InputLimits.Columns ? default : throw new InvalidDataException("a row is too long"));
                }

                cells[column] = cells[column] == default ? cell : throw new InvalidDataException("a cell has two values");
            }
        }
    }

    private Cell ReadCell(PartReader xml)
    {
        var (type, style) = (xml["t"], xml["s"]);
        var (value, inline, hasFormula) = ("", (string?)null, false);
        for (var depth = xml.Depth; xml.NextElement(depth); )
        {
            hasFormula |= xml.Name == "f";
            value = xml.Name == "v" ? xml.Value() : value;
            inline = xml.Name == "is" ? xml.RichText() : inline;
        }

        return type switch
        {
            _ when inline is not null => new(inline),
            _ when value.Length == 0 => new() { IsUncalculated = hasFormula && type != "str" },
            "e" => default,
            "s" => new(_strings[XmlConvert.ToInt32(value)]),
            "b" => new(XmlConvert.ToBoolean(value.ToLowerInvariant()) ? bool.TrueString : bool.FalseString),
            "d" => new(DateOf(value)),
            null or "n" when double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) => _styles.Apply(
                number,
                style is null ? 0 : XmlConvert.ToInt32(style)
            ),
            _ => new(PartReader.Unescape(value)),
        };
    }
}
