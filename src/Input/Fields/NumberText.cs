using System.Globalization;
using System.Runtime.CompilerServices;

namespace GotEval.Input.Fields;

/// <summary>What a number's spelling says about its column's decimal mark.</summary>
internal enum NumberForm : byte
{
    /// <summary>The same under either mark, as <c>12</c>.</summary>
    Plain,

    /// <summary>A number only with a decimal point, as <c>12.5</c> or <c>1,234,567</c>.</summary>
    Point,

    /// <summary>A number only with a decimal comma, as <c>12,5</c> or <c>1.234.567</c>.</summary>
    Comma,

    /// <summary>As <c>1.234</c>: a thousand times more with a decimal comma.</summary>
    PointOrThousands,

    /// <summary>As <c>1,234</c>: a thousand times less with a decimal comma.</summary>
    CommaOrThousands,
}

/// <summary>Reads one number in any usual spelling. One that reads two ways is read with a decimal point, and its form says so.</summary>
internal static class NumberText
{
    private const int LongestNumber = 400;

    private static readonly string[] Unknowns = ["NA", "NaN", "N/A", "#N/A", "<NA>", "null", "None", "\\N"];
    private static readonly string[] Infinities = ["inf", "infinity", "∞"];

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

    /// <summary>Reads a trimmed field. An unknown value is NaN.</summary>
    [MethodImpl(Hot.Inline)]
    public static bool TryParse(ReadOnlySpan<char> text, out double value, out NumberForm form) =>
        TryParseSimple(text, out value, out form) || TryParseAny(text, out value, out form);

    /// <summary>Whether a field is a lone dash, which is how the accounting format writes zero.</summary>
    public static bool IsDash(ReadOnlySpan<char> text) => text is ['-' or '\u2013' or '\u2014' or '\u2212'];

    public static bool IsUnknown(ReadOnlySpan<char> text) => text.IsEmpty || IsAmong(text, Unknowns);

    /// <summary>The value of a number, read with a decimal point, once its column turns out to have decimal commas.</summary>
    public static double WithDecimalComma(double value, NumberForm form) =>
        form switch
        {
            NumberForm.PointOrThousands => Math.Round(value * 1000),
            NumberForm.CommaOrThousands => value / 1000,
            _ => value,
        };

    /// <summary>Digits with at most one point: nearly every value of a clean file.</summary>
    [MethodImpl(Hot.Inline)]
    private static bool TryParseSimple(ReadOnlySpan<char> text, out double value, out NumberForm form)
    {
        (value, form) = (0, NumberForm.Plain);
        var (digits, point) = (0UL, -1);
        for (var i = 0; i < text.Length; i++)
        {
            var digit = (uint)(text[i] - '0');
            if (digit <= 9)
            {
                digits = (digits * 10) + digit;
            }
            else if (text[i] == '.' && point < 0 && text.Length > 1)
            {
                point = i;
            }
            else
            {
                return false;
            }
        }

        var decimals = point < 0 ? 0 : text.Length - point - 1;
        form =
            point < 0 ? NumberForm.Plain
            : decimals == 3 && point is >= 1 and <= 3 && text[0] != '0' ? NumberForm.PointOrThousands
            : NumberForm.Point;

        // Both operands are exact, so their quotient is correctly rounded.
        if (text.Length <= 19 && digits <= 1UL << 53)
        {
            value = (long)digits / PowersOfTen[decimals];
            return !text.IsEmpty;
        }

        return double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out value);
    }

    private static bool TryParseAny(ReadOnlySpan<char> text, out double value, out NumberForm form)
    {
        (value, form) = (double.NaN, NumberForm.Plain);
        if (IsUnknown(text) || text.Length > LongestNumber)
        {
            return text.Length <= LongestNumber;
        }

        if (text.ContainsAnyInRange('\uff01', '\uff5e'))
        {
            text = FieldText.Narrow(text.ToString());
        }

        var sign = text is ['-' or '\u2212', ..] or ['(', .., ')'] or [.., '-'] ? -1 : 1;
        text = text switch
        {
            ['-' or '\u2212' or '+', .. var rest] => rest,
            ['(', .. var rest, ')'] => rest,
            [.. var rest, '-'] => rest,
            _ => text,
        };
        if (IsAmong(text, Infinities))
        {
            value = sign * double.PositiveInfinity;
            return true;
        }

        var byPoint = TryParseWith(text, '.', ',', out var pointValue);
        var byComma = TryParseWith(text, ',', '.', out var commaValue);
        form =
            !byComma ? NumberForm.Point
            : !byPoint ? NumberForm.Comma
            : pointValue < commaValue ? NumberForm.PointOrThousands
            : pointValue > commaValue ? NumberForm.CommaOrThousands
            : NumberForm.Plain;
        value = sign * (byPoint ? pointValue : commaValue);
        return byPoint || byComma;
    }

    private static bool TryParseWith(ReadOnlySpan<char> text, char decimalMark, char thousandsMark, out double value)
    {
        value = 0;
        var end = text.IndexOfAny(decimalMark, 'e', 'E') is var found and >= 0 ? found : text.Length;
        var whole = text[..end];
        var groupMark = whole.IndexOfAnyExceptInRange('0', '9') is var first and >= 0 ? whole[first] : '\0';
        if (
            whole.ContainsAnyExceptInRange('0', '9')
            && !(
                (groupMark == thousandsMark || groupMark is ' ' or '\u00a0' or '\u202f' or '\u2009' or '\'' or '\u2019')
                && IsGrouped(whole, groupMark)
                && !text.ContainsAny('e', 'E')
            )
        )
        {
            return false;
        }

        Span<char> plain = stackalloc char[text.Length];
        var length = 0;
        for (var i = 0; i < text.Length; i++)
        {
            if (i >= end && (text[i] == thousandsMark || text[i] == '\0'))
            {
                return false;
            }

            if (i >= end || text[i] != groupMark)
            {
                plain[length++] =
                    text[i] == decimalMark ? '.'
                    : text[i] == '\u2212' ? '-'
                    : text[i];
            }
        }

        return double.TryParse(
            plain[..length],
            NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
            CultureInfo.InvariantCulture,
            out value
        );
    }

    /// <summary>Groups of three, or with commas the Indian way, as <c>12,34,567</c>.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> whole, char mark)
    {
        foreach (var range in whole.Split(mark))
        {
            var group = whole[range];
            var fits =
                range.Start.Value == 0
                    ? group is [not '0', ..] and { Length: <= 3 }
                    : group.Length == 3 || (group.Length == 2 && mark == ',' && range.End.Value < whole.Length);
            if (!fits || group.ContainsAnyExceptInRange('0', '9'))
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsAmong(ReadOnlySpan<char> text, string[] words)
    {
        foreach (var word in words)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
