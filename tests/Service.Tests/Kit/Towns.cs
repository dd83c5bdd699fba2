using System.Text;
using GotEval.Input;

namespace GotEval.Service.Tests;

/// <summary>Two towns 100 apart. Each product is forecast as (100, 0), so selling n of its 100 units in the second town scores n.</summary>
internal static class Towns
{
    public const string Locales = "locale,x,y\na,0,0\nb,100,0\n";
    public const string Day = "2025-01-11";

    public static string Forecasts(int products, string period = Day) =>
        "product,period,locale,forecast\n"
        + string.Concat(Enumerable.Range(0, products).Select(product => $"p{product},{period},a,100\np{product},{period},b,0\n"));

    public static string Actuals(int[] scores, string period = Day) =>
        "product,period,locale,actual\n"
        + string.Concat(scores.Select((score, product) => $"p{product},{period},a,{100 - score}\np{product},{period},b,{score}\n"));

    public static InputSet Input(int[] scores, string period = Day) =>
        new()
        {
            Forecasts = Source(Forecasts(scores.Length, period)),
            Actuals = Source(Actuals(scores, period)),
            Locales = Source(Locales),
        };

    public static IReadOnlyList<InputSource> Source(string text) => [InputSource.FromStream("table.csv", () => StreamOf(text))];

    public static MemoryStream StreamOf(string text) => new(Encoding.UTF8.GetBytes(text));

    /// <summary>A schedule that scores the day before, from files that <see cref="DeliverAsync"/> puts in the inbox.</summary>
    public static Schedule Nightly(string cron = "0 2 * * *", string zone = "UTC") =>
        new("nightly", cron)
        {
            TimeZone = zone,
            Forecasts = ["forecasts/{date-1}.csv"],
            Actuals = ["actuals/{date-1}*.csv"],
            Locales = ["locales.csv"],
        };

    public static async Task DeliverAsync(this Inbox inbox, string day, int[] scores, string? period = null)
    {
        await inbox.PutAsync("locales.csv", StreamOf(Locales));
        await inbox.PutAsync($"forecasts/{day}.csv", StreamOf(Forecasts(scores.Length, period ?? day)));
        await inbox.PutAsync($"actuals/{day}.csv", StreamOf(Actuals(scores, period ?? day)));
    }
}
