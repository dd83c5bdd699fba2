using System.Globalization;

namespace GotEval.Testing;

/// <summary>Seeded input files of any size: locales scattered over the United States, and noisy forecasts of their demand.</summary>
public sealed record Catalogue(int Products, int Periods, int Locales, int Models = 1, int Seed = 1)
{
    public int Cells => Products * Periods * Models;

    public static string ProductAt(int index) => $"p{index:0000}";

    public static string PeriodAt(int index) => new DateOnly(2025, 1, 6).AddDays(7 * index).ToString("O", CultureInfo.InvariantCulture);

    public static string LocaleAt(int index) => $"l{index:000}";

    /// <summary>Writes forecasts.csv, actuals.csv and locales.csv.</summary>
    /// <returns>The options of <c>goteval score</c> that name them.</returns>
    public string[] WriteTo(string folder)
    {
        Directory.CreateDirectory(folder);
        var random = new Random(Seed);
        var sizes = new double[Locales];
        using var locales = Create("locales.csv", "locale,latitude,longitude");
        for (var locale = 0; locale < Locales; locale++)
        {
            sizes[locale] = 20 * Math.Exp(3 * random.NextDouble());
            Line(locales, $"{LocaleAt(locale)},{26 + (22 * random.NextDouble()):0.####},{-123 + (52 * random.NextDouble()):0.####}");
        }

        using var forecasts = Create("forecasts.csv", "model,product,period,locale,forecast");
        using var actuals = Create("actuals.csv", "product,period,locale,actual");
        for (var group = 0; group < Products * Periods; group++)
        {
            var key = $"{ProductAt(group / Periods)},{PeriodAt(group % Periods)}";
            for (var locale = 0; locale < Locales; locale++)
            {
                Line(actuals, $"{key},{LocaleAt(locale)},{Noisy(sizes[locale], 0.3):0}");
                for (var model = 0; model < Models; model++)
                {
                    Line(forecasts, $"m{model},{key},{LocaleAt(locale)},{Noisy(sizes[locale], 0.8 - (0.6 / (model + 1))):0.##}");
                }
            }
        }

        return ["--forecasts", PathOf("forecasts.csv"), "--actuals", PathOf("actuals.csv"), "--locales", PathOf("locales.csv")];

        double Noisy(double size, double spread) => size * (1 + (spread * ((2 * random.NextDouble()) - 1)));

        string PathOf(string name) => Path.Combine(folder, name);

        StreamWriter Create(string name, string header)
        {
            var writer = new StreamWriter(PathOf(name)) { NewLine = "\n" };
            writer.WriteLine(header);
            return writer;
        }
    }

    private static void Line(StreamWriter writer, FormattableString line) => writer.WriteLine(FormattableString.Invariant(line));
}
