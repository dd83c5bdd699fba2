using System.Globalization;
using System.Text;
using nietras.SeparatedValues;

namespace GotEval.Reports.Tables;

/// <summary>Writes a table as UTF-8 CSV with LF line ends, and numbers that round-trip in the invariant culture.</summary>
internal static class CsvOutput
{
    public static void Write<TRow>(Table<TRow> table, Stream stream)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        using var csv = new Sep(',')
            .Writer(options => options with { Escape = true, CultureInfo = CultureInfo.InvariantCulture })
            .To(text, leaveOpen: true);
        var columns = table.Columns.ToArray();
        csv.Header.Add(Array.ConvertAll(columns, column => column.Name));
        csv.Header.Write();
        foreach (var source in table.Rows)
        {
            using var row = csv.NewRow();
            for (var index = 0; index < columns.Length; index++)
            {
                switch (columns[index])
                {
                    case NumberColumn<TRow> number when number.Read(source) is { } value:
                        Write(row[index], value);
                        break;
                    case CountColumn<TRow> count when count.Read(source) is { } value:
                        row[index].Format(value);
                        break;
                    case TextColumn<TRow> words when words.Read(source) is { } value:
                        row[index].Set(KeptAsText(value));
                        break;
                    default:
                        row[index].Set("");
                        break;
                }
            }
        }
    }

    /// <summary>A whole number has the same digits as an integer, which is written several times as fast.</summary>
    private static void Write(SepWriter.Col cell, double value)
    {
        if (double.IsPositive(value) && value < int.MaxValue && double.IsInteger(value))
        {
            cell.Format((int)value);
        }
        else
        {
            cell.Format(value);
        }
    }

    /// <summary>A spreadsheet runs text that starts like a formula. An apostrophe stops it; a label such as -1 needs none.</summary>
    private static string KeptAsText(string text) =>
        text.AsSpan().TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..]
        && !(double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number))
            ? "'" + text
            : text;
}
