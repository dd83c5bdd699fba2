using System.Globalization;
using GotEval.Contracts;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Periods;

/// <summary>
/// The user's <c>--date-format</c>. It holds for all files, so it settles what is ambiguous and leaves other spellings readable.
/// </summary>
internal sealed record DateFormat
{
    private static readonly (string Strftime, string DotNet)[] Fields =
    [
        ("%Y", "yyyy"),
        ("%y", "yy"),
        ("%m", "MM"),
        ("%d", "dd"),
        ("%-m", "M"),
        ("%-d", "d"),
        ("%b", "MMM"),
        ("%B", "MMMM"),
        ("%H", "HH"),
        ("%M", "mm"),
        ("%S", "ss"),
    ];

    public DateOrder? Order { get; private init; }

    /// <summary>Numbers are spreadsheet dates.</summary>
    public bool IsExcel { get; private init; }

    /// <summary>Nothing is a date.</summary>
    public bool IsLabel { get; private init; }

    private string? Pattern { get; init; }

    public static DateFormat Parse(string? text) =>
        text?.Trim().ToLowerInvariant() switch
        {
            null or "auto" => new(),
            "dmy" or "day-first" or "dayfirst" => new() { Order = DateOrder.DayMonthYear },
            "mdy" or "month-first" or "monthfirst" => new() { Order = DateOrder.MonthDayYear },
            "ymd" or "iso" => new() { Order = DateOrder.YearMonthDay },
            "excel" => new() { IsExcel = true },
            "label" => new() { IsLabel = true },
            _ => FromPattern(text.Trim()),
        };

    public WrittenPeriod Read(string text)
    {
        var written = IsLabel ? new(PeriodKind.Label) : PeriodText.Parse(text);
        return
            Pattern is not null
            && (
                written.Kind is PeriodKind.Label or PeriodKind.Number or PeriodKind.ShortMonth
                || (written.Kind == PeriodKind.Date && text.All(char.IsAsciiDigit))
            )
            && DateTime.TryParseExact(
                text,
                Pattern,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AdjustToUniversal | DateTimeStyles.AssumeUniversal,
                out var time
            )
            ? Pattern.Contains('d')
                ? WrittenPeriod.Of(time)
                : new(PeriodKind.Month, time.Year, time.Month)
            : written;
    }

    /// <summary>Whether a text is a date, week, month or quarter even with no other to go by.</summary>
    public bool IsOnCalendar(string text) => Read(text).Kind is not (PeriodKind.Label or PeriodKind.Number);

    private static DateFormat FromPattern(string text)
    {
        var pattern = Fields
            .Aggregate(text, (result, field) => result.Replace(field.Strftime, field.DotNet, StringComparison.Ordinal))
            .Replace('D', 'd')
            .Replace('Y', 'y');

        // People write dd/mm/yyyy, where .NET would see minutes.
        var clock = pattern.AsSpan().IndexOfAny('H', 'h') is var hour and >= 0 ? hour : pattern.Length;
        pattern = pattern[..clock].Replace('m', 'M') + pattern[clock..].Replace('M', 'm');
        var (day, month, year) = (pattern.IndexOf('d'), pattern.IndexOf('M'), pattern.IndexOf('y'));
        if (
            month < 0
            || year < 0
            || pattern.AsSpan().ContainsAny("%'\"\\")
            || pattern.Any(c => char.IsLetter(c) && !"dMyHhmstTfFzZ".Contains(c))
        )
        {
            throw new BadInputException(
                $"--date-format {Wording.Quote(text)} is not known. Use dmy, mdy, ymd, excel, label, or a pattern such as dd/MM/yyyy."
            );
        }

        return new()
        {
            Pattern = pattern,
            Order =
                day < 0 ? null
                : year < Math.Min(day, month) ? DateOrder.YearMonthDay
                : day < month ? DateOrder.DayMonthYear
                : DateOrder.MonthDayYear,
        };
    }
}
