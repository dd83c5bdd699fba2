using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace GotEval.Testing;

/// <summary>A row of a CSV file, read by a parser that the product does not use.</summary>
public sealed class CsvRow(IReadOnlyDictionary<string, string> fields)
{
    public string this[string column] => fields[column];

    public static List<CsvRow> ReadFile(string path) => Parse(File.ReadAllText(path));

    public static List<CsvRow> Parse(string text)
    {
        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [","], TrimWhiteSpace = false };
        var header = parser.ReadFields() ?? [];
        var rows = new List<CsvRow>();
        while (parser.ReadFields() is { } values)
        {
            Assert.Equal(header.Length, values.Length);
            rows.Add(new CsvRow(header.Zip(values).ToDictionary()));
        }

        return rows;
    }

    public double Number(string column) => double.Parse(fields[column], CultureInfo.InvariantCulture);
}
