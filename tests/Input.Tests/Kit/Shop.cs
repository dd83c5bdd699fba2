using System.Globalization;
using GotEval.Contracts;
using GotEval.Input;

namespace GotEval.Input.Tests;

/// <summary>A small data set that tests write in every form, and whose scores every form must give.</summary>
internal static class Shop
{
    public const string Locales = "locale,latitude,longitude\n01,32.5,-86.75\n06,37.25,-119.5\n48,31.125,-99.25\n";

    public static IReadOnlyList<Row> Rows { get; } =
    [
        .. from product in Enumerable.Range(0, 2)
        from week in Enumerable.Range(0, 3)
        from locale in Enumerable.Range(0, 3)
        let n = (9 * product) + (3 * week) + locale
        select new Row(
            product == 0 ? "crème" : "tea",
            new DateOnly(2025, 1, 6).AddDays(7 * week),
            locale switch
            {
                0 => "01",
                1 => "06",
                _ => "48",
            },
            Forecast: 250 + (n * n * 37 % 1900) + (n % 4 * 0.25),
            Actual: 300 + (n * 613 % 1700)
        ),
    ];

    public static string Forecasts { get; } =
        Csv("product,period,locale,forecast", row => $"{row.Product},{row.Period:O},{row.Locale},{row.Forecast}");

    public static string Actuals { get; } =
        Csv("product,period,locale,actual", row => $"{row.Product},{row.Period:O},{row.Locale},{row.Actual}");

    public static InputSet Clean { get; } = Files.Set(Forecasts, Actuals, Locales);

    public static IReadOnlyList<Score> Expected { get; } = Scores.Of(Clean);

    public static string Csv(string header, Func<Row, FormattableString> line) =>
        header + "\n" + string.Concat(Rows.Select(row => line(row).ToString(CultureInfo.InvariantCulture) + "\n"));

    /// <summary>Each row's lines, for a table with several rows for a key or none.</summary>
    public static string Lines(Func<Row, IEnumerable<FormattableString>> lines) =>
        string.Concat(Rows.SelectMany(lines).Select(line => line.ToString(CultureInfo.InvariantCulture) + "\n"));

    public static InputSet WithLocales(string text) => Clean with { Locales = Files.Text(text, "locales.csv") };

    public static InputSet WithForecasts(string text) => Clean with { Forecasts = Files.Text(text, "forecasts.csv") };

    public static InputSet WithActuals(string text) => Clean with { Actuals = Files.Text(text, "actuals.csv") };

    public static void AssertScores(InputSet input)
    {
        Assert.Equal(6, Expected.Count(score => score.Got > 1));
        Assert.Equal(Expected, Scores.Of(input));
    }

    public sealed record Row(string Product, DateOnly Period, string Locale, double Forecast, double Actual);
}
