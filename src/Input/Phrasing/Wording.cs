using System.Globalization;

namespace GotEval.Input.Phrasing;

/// <summary>Puts users' text and counts into messages, so that no value can flood or steer a terminal or a log.</summary>
internal static class Wording
{
    public static string Quote(ReadOnlySpan<char> text) => $"\"{Escape(text, 60)}\"";

    /// <summary>The value of an option in advice, quoted if a shell needs that.</summary>
    public static string Argument(string text) =>
        text.Length is > 0 and <= 200 && text.All(c => char.IsLetterOrDigit(c) || c is '_' or '.' or '=' or ',' or '-' or '/')
            ? text
            : $"\"{Escape(text, 200).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    public static string FileName(string name) =>
        name.Length > 200 ? "..." + Escape(name.AsSpan(name.Length - 200), 200) : Escape(name, 200);

    /// <summary>The first few texts, quoted, and how many more there are.</summary>
    public static string List(IEnumerable<string> texts, int most = 8)
    {
        var all = texts.ToList();
        return string.Join(", ", all.Take(most).Select(text => Quote(text)))
            + (all.Count > most ? $" and {Number(all.Count - most)} more" : "");
    }

    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Number(long number) => number.ToString("N0", CultureInfo.InvariantCulture);

    public static string Value(double value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Escape(ReadOnlySpan<char> text, int most) =>
        UserText.Revealed(text.Length > most ? $"{text[..most]}..." : text.ToString());
}
