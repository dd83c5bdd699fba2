namespace GotEval.EndToEnd;

/// <summary>Simulated days from a Monday on, with forecasts that each stray from the true demand in their own way.</summary>
/// <param name="units">What a product sells in a day, over all locales.</param>
internal sealed class SeasonFiles(string folder, int models, int products, int days, int locales, double units)
{
    /// <returns>The options that name the files.</returns>
    public string[] Write()
    {
        Directory.CreateDirectory(folder);
        string[] paths = [Path.Combine(folder, "forecasts.csv"), Path.Combine(folder, "actuals.csv"), Path.Combine(folder, "locales.csv")];
        Geography.Write(paths[2], locales);
        using StreamWriter forecasts = new(paths[0]),
            actuals = new(paths[1]);
        forecasts.WriteLine("model,product,period,locale,forecast");
        actuals.WriteLine("product,period,locale,actual");
        var sizes = Geography.Sizes(locales);
        var scale = units / sizes.Sum();
        for (var row = 0L; row < (long)days * products * locales; row++)
        {
            var (cell, locale) = Math.DivRem(row, locales);
            var key = $"sku{cell % products},{new DateOnly(2025, 1, 6).AddDays((int)(cell / products)):yyyy-MM-dd},{locale}";
            var mean = scale * sizes[locale] * Draws.Stray(row, 10);
            for (var model = 0; model < models; model++)
            {
                forecasts.WriteLine($"m{model},{key},{mean * Math.Pow(Draws.Stray(row, 20 + model), 1 + model):0.#####}");
            }

            if (Draws.Poisson(mean, row, 11) is > 0 and var sold)
            {
                actuals.WriteLine($"{key},{sold}");
            }
        }

        return ["--forecasts", paths[0], "--actuals", paths[1], "--locales", paths[2]];
    }
}
