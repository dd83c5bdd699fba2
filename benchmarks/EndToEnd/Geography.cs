namespace GotEval.EndToEnd;

/// <summary>Simulated locales, scattered over the United States and numbered from zero.</summary>
internal static class Geography
{
    /// <summary>They differ twentyfold.</summary>
    public static double[] Sizes(int locales) =>
        [.. Enumerable.Range(0, locales).Select(locale => 20 * Math.Exp(3 * Draws.Uniform(locale, 3)))];

    public static void Write(string path, int locales) =>
        File.WriteAllLines(path, ["locale,latitude,longitude", .. Enumerable.Range(0, locales).Select(Row)]);

    private static string Row(int locale) =>
        $"{locale},{26 + (22 * Draws.Uniform(locale, 1)):0.####},{-123 + (52 * Draws.Uniform(locale, 2)):0.####}";
}
