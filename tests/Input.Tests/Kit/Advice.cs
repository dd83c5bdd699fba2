using System.Text.RegularExpressions;
using GotEval.Contracts;

namespace GotEval.Input.Tests;

/// <summary>Follows a message's advice as a user would, by copying its options.</summary>
internal static class Advice
{
    /// <summary>Input with the options that its refusal gives. Naming an option twice takes its first two values.</summary>
    public static InputSet Refusal(InputSet input, params string[] options) => Follow(input, Files.Refused(input).Message, options);

    /// <summary>The same for the one note that names the first of these options.</summary>
    public static InputSet Note(InputSet input, params string[] options) =>
        Follow(input, Assert.Single(Files.Summary(input).Notes, note => note.Contains(options[0], StringComparison.Ordinal)), options);

    private static InputSet Follow(InputSet input, string message, string[] options)
    {
        foreach (var (option, count) in options.CountBy(option => option))
        {
            var given = Regex.Matches(message, $"""{option} (?:"(?<value>[^"]+)"|(?<value>\S*[^\s.,]))""");
            Assert.True(given.Count >= count, $"{option} is not advised in: {message}");
            input = given
                .Take(count)
                .Aggregate(input, (set, match) => set with { Options = With(set.Options, option, match.Groups["value"].Value) });
        }

        return input;
    }

    private static InputOptions With(InputOptions options, string option, string value) =>
        option switch
        {
            "--column" => options with { Columns = [.. options.Columns, value] },
            "--where" => options with { Where = [.. options.Where, value] },
            "--header" => options with { Headers = [value] },
            "--ignore-product" => options with { IgnoredProducts = [.. options.IgnoredProducts, value] },
            "--ignore-locale" => options with { IgnoredLocales = [value] },
            "--id-pattern" => options with { IdPattern = value },
            "--date-format" => options with { DateFormat = value },
            "--period-zone" => options with { PeriodZone = value },
            "--duplicates" => options with { Duplicates = Enum.Parse<DuplicateRule>(value, ignoreCase: true) },
            "--decimal" => options with { DecimalMark = Enum.Parse<DecimalMark>(value, ignoreCase: true) },
            "--pool" => options with { Pool = Enum.Parse<PoolSpan>(value, ignoreCase: true) },
            "--week-start" => options with { WeekStart = Enum.Parse<Weekday>(value, ignoreCase: true) },
            "--horizon-step" => options with { HorizonStep = Enum.Parse<HorizonStep>(value, ignoreCase: true) },
            _ => throw new ArgumentOutOfRangeException(nameof(option)),
        };
}
