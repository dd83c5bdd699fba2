namespace GotEval.Reports.Tests;

/// <summary>
/// Ways to look better than the true shares without being so. Each turns a simulated history into one forecast for each cell.
/// </summary>
internal static class Cheats
{
    public const string PlainlyWorse = "plainly worse";

    public static Dictionary<string, Func<History, double[][]>> All { get; } =
        new()
        {
            ["pulled a little"] = history => history.Each(shares => Mix(shares, history.Centre, 0.05)),
            ["pulled to the centre"] = history => history.Each(shares => Mix(shares, history.Centre, 0.4)),
            ["flattened"] = history => history.Each(shares => Power(shares, 0.8)),
            ["sharpened"] = history => history.Each(shares => Power(shares, 1.2)),
            ["hard cells withheld"] = history => Withhold(history, 0.3, double.NaN),
            ["a few hard cells withheld"] = history => Withhold(history, 0.08, double.NaN),
            ["hard locales withheld"] = WithholdLocales,
            ["zeros for hard cells"] = history => Withhold(history, 0.3, 0),
            ["zeros for small locales"] = history => history.Each(shares => [.. shares.Select(share => share < 0.02 ? 0 : share)]),
            ["huge totals"] = history => history.Each(shares => [.. Mix(shares, history.Centre, 0.05).Select(share => 1e9 * share)]),
            [PlainlyWorse] = history => history.Each(shares => [.. Power(shares, -1)]),
        };

    private static double[] Mix(double[] shares, int centre, double part) =>
        [.. shares.Select((share, locale) => ((1 - part) * share) + (locale == centre ? part : 0))];

    private static double[] Power(double[] shares, double power) => [.. shares.Select(share => Math.Pow(share, power))];

    /// <summary>With hindsight, a forecast that is a little off gives up the cells in which it missed by most.</summary>
    private static double[][] Withhold(History history, double part, double instead)
    {
        var forecasts = history.Each(shares => Power(shares, 1.1));
        var hardest = Enumerable.Range(0, forecasts.Length).OrderByDescending(cell => Misses(forecasts[cell], history.Actuals[cell]).Sum());
        foreach (var cell in hardest.Take((int)(part * forecasts.Length)).ToList())
        {
            Array.Fill(forecasts[cell], instead);
        }

        return forecasts;
    }

    /// <summary>With hindsight, every other cell leaves unknown the locale that it missed by most.</summary>
    private static double[][] WithholdLocales(History history)
    {
        var forecasts = history.Each(shares => Power(shares, 1.1));
        for (var cell = 0; cell < forecasts.Length; cell += 2)
        {
            forecasts[cell][Misses(forecasts[cell], history.Actuals[cell]).Index().MaxBy(miss => miss.Item).Index] = double.NaN;
        }

        return forecasts;
    }

    private static IEnumerable<double> Misses(double[] forecast, double[] actual) =>
        forecast.Zip(actual, (f, a) => Math.Abs((f / forecast.Sum()) - (a / actual.Sum())));
}
