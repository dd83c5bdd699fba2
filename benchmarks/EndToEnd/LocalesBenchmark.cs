using GotEval.Testing;
using static GotEval.EndToEnd.CsvText;

namespace GotEval.EndToEnd;

/// <summary>The memory of <c>goteval score</c> when the locale table is as long as it may be, and few of its locales have demand.</summary>
internal static class LocalesBenchmark
{
    public static async Task RunAsync(Options options, ScratchFolder scratch)
    {
        var listed = Math.Clamp(options.Scaled(12_000), 12, 12_000);
        var locales = scratch.Write(
            "locales.csv",
            "locale,latitude,longitude\n"
                + Lines(Enumerable.Range(0, listed), locale =>
                    $"{locale},{25 + (24 * Draws.Uniform(locale, 1))},{-124 + (57 * Draws.Uniform(locale, 2))}"
                )
        );
        var (table, targets) = (new MarkdownTable("Locales in use", "Options", "`score`", "Peak memory"), new TargetTable());
        foreach (var (used, more) in new[] { (2, ""), (2, "--lambda auto --cost-power 2"), (listed / 6, "") })
        {
            var data = scratch.Write(
                "data.csv",
                "period,locale,forecast,actual\n"
                    + Lines(Enumerable.Range(0, used), row =>
                        $"1,{6 * row},{1 + Draws.Poisson(20, row, 3)},{1 + Draws.Poisson(20, row, 4)}"
                    )
            );
            using var workspace = new Workspace(scratch.PathOf("run"));
            var run = await workspace.RunAsync([
                "score",
                "--data",
                data,
                "--locales",
                locales,
                .. more.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            ]);
            table.Add($"{used:N0} of {listed:N0}", more, $"{run.Seconds:0.0} s", $"{run.PeakMegabytes:N0} MB");
            targets.Add($"{used:N0} in use {more}".TrimEnd(), run.PeakMegabytes, 400, TargetTable.Megabytes);
        }

        table.Print();
        targets.Print();
    }
}
