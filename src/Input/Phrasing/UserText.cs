using System.Globalization;
using System.Text;

namespace GotEval.Input.Phrasing;

/// <summary>Keeps users' text from acting on a terminal, a log or a page.</summary>
internal static class UserText
{
    /// <summary>Spells out what could forge a line, move the cursor or reverse the words that follow.</summary>
    public static string Printable(string text) => SpellOut(text, Acts);

    /// <summary>Spells out invisible characters too, for a message about an id that only looks right.</summary>
    public static string Revealed(string text) =>
        SpellOut(text, rune => Acts(rune) || Rune.GetUnicodeCategory(rune) == UnicodeCategory.Format);

    /// <summary>Controls, Unicode's line and paragraph separators, and its embeddings, overrides and isolates of direction.</summary>
    private static bool Acts(Rune rune) => Rune.IsControl(rune) || rune.Value is (>= 0x2028 and <= 0x202e) or (>= 0x2066 and <= 0x2069);

    private static string SpellOut(string text, Func<Rune, bool> needsIt) =>
        !text.AsSpan().ContainsAnyExceptInRange(' ', '~')
            ? text
            : string.Concat(
                text.EnumerateRunes()
                    .Select(rune =>
                        rune.Value switch
                        {
                            '\n' => "\\n",
                            '\r' => "\\r",
                            '\t' => "\\t",
                            _ => needsIt(rune) ? string.Create(CultureInfo.InvariantCulture, $"\\u{rune.Value:x4}") : rune.ToString(),
                        }
                    )
            );
}
