using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;

namespace GotEval.Input.Tests;

/// <summary>Writes the least that makes an xlsx file. A cell is text, a number, a date, an <see cref="Error"/> or null.</summary>
internal static class Workbook
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Of(params (string Name, IEnumerable<object?[]> Rows)[] sheets)
    {
        var parts = new Dictionary<string, string>();
        parts.Add(
            "xl/workbook.xml",
            $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>"
                + string.Concat(sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='r{i}'/>"))
                + "</sheets></workbook>"
        );
        parts.Add(
            "xl/_rels/workbook.xml.rels",
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + string.Concat(
                    sheets.Select((_, i) => $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>")
                )
                + "</Relationships>"
        );
        parts.Add(
            "xl/styles.xml",
            $"<styleSheet xmlns='{Main}'><cellXfs><xf numFmtId='0'/><xf numFmtId='14' applyNumberFormat='1'/></cellXfs></styleSheet>"
        );
        foreach (var (i, sheet) in sheets.Index())
        {
            var rows = sheet.Rows.Select(
                (row, r) => $"<row r='{r + 1}'>{string.Concat(row.Select((value, c) => Cell($"{(char)('A' + c)}{r + 1}", value)))}</row>"
            );
            var merges = string.Concat(
                sheet.Rows.SelectMany(row => row).OfType<Merged>().Select(cell => $"<mergeCell ref='{cell.Range}'/>")
            );
            parts.Add(
                $"xl/worksheets/sheet{i}.xml",
                $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(rows)}</sheetData><mergeCells>{merges}</mergeCells></worksheet>"
            );
        }

        return Pack(parts);
    }

    /// <summary>The XML of each part, by its name.</summary>
    public static Dictionary<string, string> PartsOf(byte[] book)
    {
        using var zip = new ZipArchive(new MemoryStream(book));
        return zip.Entries.ToDictionary(entry => entry.FullName, entry => new StreamReader(entry.Open()).ReadToEnd());
    }

    public static byte[] Pack(Dictionary<string, string> parts, Encoding? encoding = null, CompressionLevel level = default)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, xml) in parts)
            {
                var entry = zip.CreateEntry(name, level);
                entry.LastWriteTime = new DateTimeOffset(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var writer = new StreamWriter(entry.Open(), encoding ?? new UTF8Encoding());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();
    }

    private static string Cell(string place, object? value) =>
        value switch
        {
            null => "",
            Merged merged => Cell(place, merged.Value),
            string text => $"<c r='{place}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
            Error error => $"<c r='{place}' t='e'><v>{error.Code}</v></c>",
            DateOnly date => string.Create(
                CultureInfo.InvariantCulture,
                $"<c r='{place}' s='1'><v>{date.ToDateTime(default).ToOADate()}</v></c>"
            ),
            _ => string.Create(CultureInfo.InvariantCulture, $"<c r='{place}'><v>{value}</v></c>"),
        };

    public sealed record Error(string Code);

    /// <summary>The first cell of a range such as <c>A2:A4</c>.</summary>
    public sealed record Merged(object Value, string Range);
}
