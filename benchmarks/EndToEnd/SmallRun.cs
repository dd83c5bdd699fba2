namespace GotEval.EndToEnd;

/// <summary>The fields of a request for a few cells. No two numbers give the same products or demand, so no result is reused.</summary>
internal static class SmallRun
{
    public const int Locales = 52;

    public static (string, string)[] Fields(int number, int cells, string locales) =>
        [
            ("forecasts", Table(number, cells, "forecast", stream: 4)),
            ("actuals", Table(number, cells, "actual", stream: 5)),
            ("locales", locales),
        ];

    public static string Product(int number, int cell) => $"r{number}-{cell}";

    private static string Table(int number, int cells, string column, int stream) =>
        $"product,period,locale,{column}\n"
        + string.Concat(
            Enumerable
                .Range(0, cells * Locales)
                .Select(row =>
                    $"{Product(number, row / Locales)},{DemandFiles.Period},{row % Locales},"
                    + $"{(int)(100 * Draws.Stray(((long)number * cells * Locales) + row, stream))}\n"
                )
        );
}
