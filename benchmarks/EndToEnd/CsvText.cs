namespace GotEval.EndToEnd;

/// <summary>The rows of a small input file.</summary>
internal static class CsvText
{
    public static string Lines<T>(IEnumerable<T> items, Func<T, FormattableString> line) =>
        string.Concat(items.Select(item => FormattableString.Invariant(line(item)) + "\n"));
}
