using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>A server's memory as it scores run after run, each with products and places of its own, and has each read.</summary>
internal static class LongLifeBenchmark
{
    private const int Cells = 200;

    /// <summary>Readings of one server at rest differ by a few percent, so that much counts as no more.</summary>
    private const double Same = 1.05;

    private static readonly int[] Marks = [50, 100, 200, 300, 400, 500];

    public static async Task RunAsync(Options options, ScratchFolder scratch)
    {
        using var server = await LocalServer.StartAsync(scratch.PathOf("store"));
        var (table, readings) = (new MarkdownTable("Runs", "Live objects", "Resident"), new List<(double Live, double Resident)>());
        var runs = 0;
        foreach (var mark in Marks.Select(options.Scaled))
        {
            for (; runs < mark; runs++)
            {
                var run = await server.ScoreAsync(Cells, SmallRun.Fields(runs, Cells, LocalesOf(runs)));
                await server.GetAsync($"/api/v1/runs/{run}/scores?format={(runs % 2 == 0 ? "csv" : "parquet")}");
                await server.GetAsync(runs % 10 == 0 ? $"/runs/{run}/report" : $"/runs/{run}");
                await server.GetAsync("/metrics");
            }

            readings.Add(await server.MeasureMemoryAsync());
            table.Add($"{runs}", $"{readings[^1].Live:0.0} MB", $"{readings[^1].Resident:0} MB");
        }

        table.Print();
        var targets = new TargetTable();
        targets.Add("Live objects, last over first", readings[^1].Live / readings[0].Live, Same, TargetTable.Times);
        targets.Add("Resident memory, last over first", readings[^1].Resident / readings[0].Resident, Same, TargetTable.Times);
        targets.Print();
    }

    private static string LocalesOf(int run) =>
        "locale,x,y\n"
        + string.Concat(
            Enumerable
                .Range(0, SmallRun.Locales)
                .Select(locale => (Id: locale, Row: (run * SmallRun.Locales) + locale))
                .Select(place => $"{place.Id},{1000 * Draws.Uniform(place.Row, 1):0.0},{1000 * Draws.Uniform(place.Row, 2):0.0}\n")
        );
}
