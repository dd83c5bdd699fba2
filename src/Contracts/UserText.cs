using System.Globalization;

namespace GotEval.Contracts;

/// <summary>Keeps users' text from acting on a terminal or a log.</summary>
internal static class UserText
{
    /// <summary>Spells out control characters, so that an id can neither forge a line nor move the cursor.</summary>
    public static string Printable(string text) => !text.Any(char.IsControl)
        ? text
        : string.Concat(text.Select(c => char.IsControl(c) ? string.Create(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}") : c.ToString()));
}
