using GotEval.Contracts;
using GotEval.Reports.Markup;

namespace GotEval.Reports.Site;

/// <summary>Times as the pages show them. With no script there is no reader's zone, so instants are in UTC.</summary>
internal static class Times
{
    public static string Instant(DateTimeOffset time) => time == default ? "–" : Svg.Data($"{time.UtcDateTime:yyyy-MM-dd HH:mm} UTC");

    public static string Day(DateOnly date) => Period.Of(date).Label;

    public static string Range(Period first, Period last) =>
        first == last ? Words.Label(first.Label) : $"{Words.Label(first.Label)} to {Words.Label(last.Label)}";

    public static string Length(TimeSpan span) =>
        span.TotalSeconds switch
        {
            < 1 => "under 1 s",
            < 90 => Svg.Data($"{span.TotalSeconds:0} s"),
            < 90 * 60 => Svg.Data($"{span.TotalMinutes:0} min"),
            < 48 * 3600 => Svg.Data($"{span.TotalHours:0} h"),
            _ => Svg.Data($"{span.TotalDays:#,0} days"),
        };

    public static string Relative(DateTimeOffset time, DateTimeOffset now) =>
        (time - now).Duration() is var span && span < TimeSpan.FromMinutes(1) ? "just now"
        : time > now ? $"in {Length(span)}"
        : $"{Length(span)} ago";
}
