using System.Globalization;
using System.Text;

namespace GotEval.Input.Fields;

/// <summary>Gives fields one spelling, whatever format or program they came from.</summary>
internal static class FieldText
{
    /// <summary>Drops white space, and the invisible characters that exports and copying leave at the ends.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty && IsPadding(text[0]))
        {
            text = text[1..];
        }

        while (!text.IsEmpty && IsPadding(text[^1]))
        {
            text = text[..^1];
        }

        return text;
    }

    /// <summary>
    /// Drops the apostrophe that keeps a text from being a formula, so that the ids of files written here read back as they were.
    /// </summary>
    public static ReadOnlySpan<char> Unguarded(ReadOnlySpan<char> text) => text is ['\'', '=' or '+' or '-' or '@', ..] ? text[1..] : text;

    /// <summary>Makes texts that look the same equal: accents are composed, and a no-break space is a space.</summary>
    public static string Compose(string text) => Ascii.IsValid(text) ? text : Accents.Compose(text.Replace('\u00a0', ' '));

    /// <summary>Whether <see cref="Compose"/> is sure to change nothing.</summary>
    public static bool IsComposed(ReadOnlySpan<char> text) => !text.Contains('\u00a0') && !Accents.HasMarks(text);

    /// <summary>Like <see cref="Compose"/>, and turns the full-width letters and digits of East Asian keyboards into plain ones.</summary>
    public static string Narrow(string text) =>
        Ascii.IsValid(text)
            ? text
            : Compose(
                string.Concat(
                    text.Select(c =>
                        c is >= '\uff01' and <= '\uff5e' ? (char)(c - 0xfee0)
                        : c is '\u3000' or '\u202f' ? ' '
                        : c
                    )
                )
            );

    /// <summary>The plain form of a whole number written as <c>01</c> or <c>1.0</c>, or null for any other text.</summary>
    public static string? WholeNumber(ReadOnlySpan<char> text)
    {
        var sign = text is ['-', ..] ? "-" : "";
        var digits = text[sign.Length..];
        if (digits.IndexOfAny('.', ',') is var mark and >= 0)
        {
            // Three zeros may be thousands.
            if (digits[(mark + 1)..] is { Length: 0 or 3 } || digits[(mark + 1)..].ContainsAnyExcept('0'))
            {
                return null;
            }

            digits = digits[..mark];
        }

        return digits.IsEmpty || digits.ContainsAnyExceptInRange('0', '9') ? null
            : digits.TrimStart('0') is { IsEmpty: false } significant ? string.Concat(sign, significant)
            : "0";
    }

    /// <summary>A typed date or time in ISO 8601.</summary>
    public static string Of(DateTime time) =>
        time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);

    /// <summary>A typed number. A whole one has no exponent, since it may be an id.</summary>
    public static string Of(double number) =>
        number.ToString(double.IsInteger(number) && Math.Abs(number) < 1e21 ? "F0" : "R", CultureInfo.InvariantCulture);

    public static ColumnContent ContentOf(ReadOnlySpan<char> text) =>
        NumberText.IsDash(text) ? ColumnContent.Nothing
        : !NumberText.TryParse(text, out var number, out _) ? ColumnContent.Text
        : double.IsNaN(number) ? ColumnContent.Nothing
        : ColumnContent.Numbers;

    private static bool IsPadding(char c) => char.IsWhiteSpace(c) || c is '\0' or '\u001a' or '\u200b' or '\u200e' or '\u200f' or '\ufeff';
}
