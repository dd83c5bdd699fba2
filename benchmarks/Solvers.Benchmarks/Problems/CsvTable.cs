using System.Globalization;
using GotEval.Solvers;
using nietras.SeparatedValues;

namespace GotEval.Benchmarks;

/// <summary>
/// Reads the clean CSV files that problems are made from, so that the solvers are measured and tested apart from the product's readers.
/// </summary>
internal static class CsvTable
{
    public static List<Dictionary<string, string>> Read(string folder, string path)
    {
        using var reader = Sep.Reader(options => options with { Unescape = true }).FromFile(Path.Combine(folder, path));
        var names = reader.Header.ColNames;
        return [.. reader.Enumerate(row => names.Zip(row[..].ToStringsArray()).ToDictionary())];
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public static CostMatrix GreatCircles(List<Dictionary<string, string>> locales) =>
        CostMatrix.GreatCircle([.. locales.Select(row => Number(row["latitude"]))], [.. locales.Select(row => Number(row["longitude"]))]);
}
