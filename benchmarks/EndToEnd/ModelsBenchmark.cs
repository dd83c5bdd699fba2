using GotEval.Testing;
using static GotEval.EndToEnd.CsvText;

namespace GotEval.EndToEnd;

/// <summary>The memory of the verdict and the report for many models at many horizons, with and without gaps in their forecasts.</summary>
internal static class ModelsBenchmark
{
    private const int Horizons = 50;
    private const int Cells = 6;
    private const int Locales = 5;

    public static async Task RunAsync(Options options, ScratchFolder scratch)
    {
        var (models, targets) = (Math.Max(2, options.Scaled(200)), new TargetTable());
        var locales = scratch.Write(
            "locales.csv",
            "locale,x,y\n" + Lines(Enumerable.Range(0, Locales), at => $"L{at},{100 * at},{at * at}")
        );
        var sales = Enumerable
            .Range(0, Cells * Locales)
            .Select(row => (Row: row, Key: $"p{row / Locales % 2},{row / Locales / 2},L{row % Locales}"))
            .ToList();
        var actuals = scratch.Write(
            "actuals.csv",
            "product,period,locale,actual\n" + Lines(sales, sale => $"{sale.Key},{Draws.Poisson(80, sale.Row, 1)}")
        );
        foreach (var (name, gaps) in new[] { ("complete", 0), ("with gaps", 0.1) })
        {
            var rows =
                from series in Enumerable.Range(0, models * Horizons)
                from sale in sales
                where Draws.Uniform((series * Cells) + (sale.Row / Locales), 2) >= gaps
                select (series, sale.Key, Units: Draws.Poisson(80, (series * sales.Count) + sale.Row, 3));
            var forecasts = scratch.Write(
                "forecasts.csv",
                "model,horizon,product,period,locale,forecast\n"
                    + Lines(rows, row => $"m{row.series / Horizons},{row.series % Horizons},{row.Key},{row.Units}")
            );
            using var workspace = new Workspace(scratch.PathOf("run"));
            foreach (
                var command in (string[][])
                    [
                        ["score", "--forecasts", forecasts, "--actuals", actuals, "--locales", locales],
                        ["report", "latest"],
                    ]
            )
            {
                targets.Add(
                    $"`{command[0]}`, {models} models {name}",
                    (await workspace.RunAsync(command)).PeakMegabytes,
                    500,
                    TargetTable.Megabytes
                );
            }
        }

        targets.Print();
    }
}
