using System.Globalization;
using System.Text.RegularExpressions;
using GotEval.Contracts;
using GotEval.Input.Phrasing;

namespace GotEval.Running.Scheduling;

/// <summary>Fills <c>{date}</c>, <c>{date-1}</c> and <c>{date:yyyyMMdd}</c> in a schedule's paths.</summary>
internal static partial class DatePlaceholders
{
    /// <param name="path">A path or glob.</param>
    /// <param name="time">The occurrence, as the clocks of the schedule's zone show it.</param>
    /// <exception cref="BadInputException">Something in braces is not a placeholder.</exception>
    public static string Fill(string path, DateTime time)
    {
        try
        {
            var filled = Placeholder()
                .Replace(path, found =>
                    time.AddDays(
                            found.Groups["days"] is { Success: true } days ? int.Parse(days.ValueSpan, CultureInfo.InvariantCulture) : 0
                        )
                        .ToString(
                            found.Groups["format"] is { Success: true } format ? format.Value : "yyyy-MM-dd",
                            CultureInfo.InvariantCulture
                        )
                );
            return filled.AsSpan().ContainsAny('{', '}') ? throw Unknown(path) : filled;
        }
        catch (Exception error) when (error is FormatException or ArgumentOutOfRangeException)
        {
            throw Unknown(path);
        }
    }

    /// <summary>Reads the date that a user wants the placeholders filled for.</summary>
    public static DateOnly? DateOf(string? text, string wanted = "a date to run for. Give one") =>
        text is null ? null
        : DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        && date.Year is > 1900 and < 2400
            ? date
        : throw new BadInputException($"'{text}' is not {wanted} such as 2025-01-12.");

    /// <summary>Reads the date of the alerts that a user dismisses. Null stands for all.</summary>
    public static DateOnly? NightOf(string text) => text == "all" ? null : DateOf(text, "the date of an alert. Give 'all', or one");

    private static BadInputException Unknown(string path) =>
        new(
            $"'{Wording.FileName(path)}' has a placeholder that cannot be filled. "
                + $"Use {{date}}, {{date-1}} for the day before, or a format of y, M, d, H and m as in {{date-1:yyyy/MM/dd}}."
        );

    // Other letters would be copied as they stand, and YYYY-MM-DD would then name a file that never comes.
    [GeneratedRegex(@"\{date(?<days>[+-][0-9]{1,4})?(:(?<format>[yMdHmT_./-]{2,}))?\}")]
    private static partial Regex Placeholder();
}
