using System.Globalization;
using System.Text;
using GotEval.Contracts;
using nietras.SeparatedValues;

namespace GotEval.Input;

/// <summary>Writes rows from memory as CSV, so that they meet the same rules and get the same kind of hash as a file.</summary>
internal static class RowsAsCsv
{
    /// <summary>Parts a locale's aliases within one field.</summary>
    public const char AliasSeparator = '|';

    public static Stream Write(IEnumerable<ForecastRow> rows) =>
        Write(
            ["product", "period", "locale", "forecast", "model", "horizon"],
            rows.Select(row => new[] { row.Product, row.Period, row.Locale, Number(row.Forecast), row.Model, row.Horizon })
        );

    public static Stream Write(IEnumerable<ActualRow> rows) =>
        Write(
            ["product", "period", "locale", "actual"],
            rows.Select(row => new[] { row.Product, row.Period, row.Locale, Number(row.Actual) })
        );

    public static Stream Write(IEnumerable<Locale> locales, GeographyKind kind) =>
        Write(
            [
                "locale",
                "name",
                "aliases",
                kind == GeographyKind.Euclidean ? "x" : "longitude",
                kind == GeographyKind.Euclidean ? "y" : "latitude",
            ],
            locales.Select(locale =>
                new[] { locale.Id, locale.Name, string.Join(AliasSeparator, locale.Aliases), Number(locale.X), Number(locale.Y) }
            )
        );

    /// <summary>A fourth decimal keeps <c>1.234</c> from reading as thousands under any option.</summary>
    private static string Number(double value) =>
        value.ToString(CultureInfo.InvariantCulture) is var text && text is [.., '.', _, _, _] && !text.Contains('E') ? text + "0" : text;

    private static FileStream Write(string[] header, IEnumerable<string?[]> rows) =>
        TemporaryFile.Create(file =>
        {
            using var text = new StreamWriter(file, Encoding.UTF8, leaveOpen: true) { NewLine = "\n" };
            using var csv = Sep.New(',').Writer(options => options with { Escape = true, WriteHeader = false }).To(text);
            foreach (var fields in rows.Prepend(header))
            {
                using var row = csv.NewRow();
                for (var i = 0; i < fields.Length; i++)
                {
                    row[i].Set(fields[i].AsSpan());
                }
            }
        });
}
