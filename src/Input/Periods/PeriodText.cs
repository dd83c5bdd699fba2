using System.Globalization;
using System.Text.RegularExpressions;
using GotEval.Input.Fields;

namespace GotEval.Input.Periods;

/// <summary>Takes one period's text apart. It never chooses between day and month.</summary>
internal static partial class PeriodText
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public static WrittenPeriod Parse(string text)
    {
        // The usual spelling needs none of the patterns, which take a while to start.
        if (
            text is [_, _, _, _, '-', _, _, '-', _, _]
            && Digits(text, 0, 4) is >= 0 and var year
            && Digits(text, 5, 2) is >= 0 and var month
            && Digits(text, 8, 2) is >= 0 and var day
        )
        {
            return new(PeriodKind.Date, year, month, day);
        }

        text = FieldText.Narrow(text);
        if (
            double.TryParse(
                text,
                NumberStyles.AllowDecimalPoint | NumberStyles.AllowLeadingSign,
                CultureInfo.InvariantCulture,
                out var number
            ) && double.IsFinite(number)
        )
        {
            return Compact(FieldText.WholeNumber(text)) is { IsRealDate: true, First: >= 1900 and < 2200 } date
                ? date
                : new(PeriodKind.Number);
        }

        return WithClock().Match(text) is { Success: true } timed ? ParseTimed(timed) : ParseDay(text);
    }

    private static WrittenPeriod ParseTimed(Match match)
    {
        var day = match.Groups["day"].Value;
        var date = Compact(day) is { IsRealDate: true } compact ? compact : ParseDay(day);
        var (hour, minute) = (Number(match, "hour"), Number(match, "minute"));
        var seconds = match.Groups["second"] is { Success: true } second
            ? decimal.Parse(second.Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : 0;
        var half = match.Groups["half"];
        var offset = new TimeSpan(Number(match, "zoneHour"), Number(match, "zoneMinute"), 0);
        if (
            date.Kind is not (PeriodKind.Date or PeriodKind.UnorderedDate)
            || hour > (half.Success ? 12 : 24)
            || minute > 59
            || seconds >= 60
            || offset.TotalHours > 18
        )
        {
            return new(PeriodKind.Label);
        }

        hour = !half.Success ? hour : (hour % 12) + (half.Value is "p" or "P" ? 12 : 0);
        return date with
        {
            Clock = new TimeSpan(hour, minute, 0) + TimeSpan.FromTicks((long)(seconds * TimeSpan.TicksPerSecond)),
            Offset =
                match.Groups["zone"].Length == 0 ? null
                : match.Groups["sign"].Value == "-" ? -offset
                : offset,
        };
    }

    private static WrittenPeriod ParseDay(string text)
    {
        if (YearFirst().Match(text) is { Success: true } date)
        {
            return new(PeriodKind.Date, Number(date, "year"), Number(date, "month"), Number(date, "day"));
        }

        if (YearLast().Match(text) is { Success: true } unordered)
        {
            return new(PeriodKind.UnorderedDate, Number(unordered, "a"), Number(unordered, "b"), Number(unordered, "c"));
        }

        if (
            Week().Match(text) is { Success: true } week
            && (Number(week, "year"), Number(week, "week")) is (> 1 and < 9999 and var year, >= 1 and <= 53 and var number)
        )
        {
            return !week.Groups["day"].Success ? new(PeriodKind.Week, year, number)
                : number <= ISOWeek.GetWeeksInYear(year)
                    ? WrittenPeriod.Of(ISOWeek.ToDateTime(year, number, (DayOfWeek)(Number(week, "day") % 7)))
                : new(PeriodKind.Label);
        }

        if (Quarter().Match(text) is { Success: true } quarter)
        {
            return new(PeriodKind.Quarter, Number(quarter, "year"), Number(quarter, "quarter"));
        }

        return
            Month().Match(text) is { Success: true } month
            && Number(month, "month") is >= 1 and <= 12
            && Number(month, "year") is >= 1900 and < 2200
            ? new(PeriodKind.Month, Number(month, "year"), Number(month, "month"))
            : ParseWords(text);
    }

    /// <summary>A date with its month's name, such as <c>Sat, 11th Jan 2025</c>.</summary>
    private static WrittenPeriod ParseWords(string text)
    {
        var (month, numbers) = (0, new List<string>());
        foreach (var word in Word().Matches(text).Select(match => match.Value.ToLowerInvariant()))
        {
            if (char.IsAsciiDigit(word[0]))
            {
                numbers.Add(word);
            }
            else if (month == 0 && MonthNames.Find(word) is { } named)
            {
                month = named;
            }
            else if (!MonthNames.IsFiller(word))
            {
                return new(PeriodKind.Label);
            }
        }

        return month == 0
            ? new(PeriodKind.Label)
            : numbers switch
            {
                [{ Length: <= 2 } day, { Length: 2 or 4 } year] => new(
                    PeriodKind.Date,
                    WrittenPeriod.FullYear(Digits(year)),
                    month,
                    Digits(day)
                ),
                [{ Length: 4 } year, { Length: <= 2 } day] => new(PeriodKind.Date, Digits(year), month, Digits(day)),
                [['1' or '2', _, _, _] year] => new(PeriodKind.Month, Digits(year), month),
                [{ Length: 2 } year] when char.IsLetter(text[0]) => new(PeriodKind.ShortMonth, WrittenPeriod.FullYear(Digits(year)), month),
                _ => new(PeriodKind.Label),
            };
    }

    private static WrittenPeriod Compact(string? text) =>
        text is { Length: 8 } ? new(PeriodKind.Date, Digits(text, 0, 4), Digits(text, 4, 2), Digits(text, 6, 2)) : default;

    private static int Number(Match match, string group) => match.Groups[group].Success ? Digits(match.Groups[group].Value) : 0;

    private static int Digits(string text) => Digits(text, 0, text.Length);

    private static int Digits(string text, int start, int length) =>
        int.TryParse(text.AsSpan(start, length), NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1;

    [GeneratedRegex(
        @"^(?<day>.{6,40}?)(?:T|,? +|[_:])(?<hour>[0-9]{1,2})"
            + @"(?::(?<minute>[0-9]{2})(?::(?<second>[0-9]{2}(?:[.,][0-9]{1,9})?))?|(?<=T[0-9]{2})|(?= ?[ap]m))(?: ?(?<half>[ap])\.?m\.?)?"
            + @" ?(?<zone>(?:Z|UTC|GMT)?(?:(?<sign>[+-])(?<zoneHour>[0-9]{2})(?::?(?<zoneMinute>[0-9]{2}))?)?)$",
        AnyCase
    )]
    private static partial Regex WithClock();

    [GeneratedRegex(@"^(?<year>[0-9]{4})[-/._年] ?(?<month>[0-9]{1,2})[-/._月] ?(?<day>[0-9]{1,2})[.日]?$")]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"^(?<a>[0-9]{1,2})[-/.] ?(?<b>[0-9]{1,2})[-/.] ?(?<c>[0-9]{4}|[0-9]{2})$")]
    private static partial Regex YearLast();

    [GeneratedRegex(
        @"^(?:(?<year>[0-9]{4})[-_/ ]?(?:W|Wk|Week|CW|KW) ?(?<week>[0-9]{1,2})(?:-?(?<day>[1-7]))?"
            + @"|(?:W|Wk|Week|CW|KW) ?(?<week>[0-9]{1,2})[-_/, ]+(?<year>[0-9]{4}))$",
        AnyCase
    )]
    private static partial Regex Week();

    [GeneratedRegex(@"^(?:(?<year>[0-9]{4})[-/M年](?<month>[0-9]{1,2})月?|(?<month>[0-9]{1,2})[-/](?<year>[0-9]{4}))$")]
    private static partial Regex Month();

    [GeneratedRegex(
        @"^(?:(?<year>(?:19|2[01])[0-9]{2})[-_/.: ]*(?:Q|Qtr|Quarter|Quartal|T) ?(?<quarter>[1-4])"
            + @"|(?:(?:Q|Qtr|Quarter|Quartal|T) ?(?<quarter>[1-4])[-_/.,: ]*|(?<quarter>[1-4])(?:Q|T|\. Quartal) ?)"
            + @"(?<year>(?:19|2[01])[0-9]{2}))$",
        AnyCase
    )]
    private static partial Regex Quarter();

    [GeneratedRegex(@"[0-9]+|[^0-9\s,./-]+")]
    private static partial Regex Word();
}
