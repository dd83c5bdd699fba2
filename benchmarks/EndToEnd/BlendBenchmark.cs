using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary><c>goteval blend</c> against <c>goteval score</c> on the same run, each from its start to its last file.</summary>
internal static class BlendBenchmark
{
    private const int Models = 3;

    public static async Task RunAsync(Options options, ScratchFolder scratch)
    {
        (string Name, int Products, int Periods, int Locales, double Units)[] shapes =
        [
            ("Fleet", options.Scaled(3000), 10, 52, 5000),
            ("Thin fleet", options.Scaled(200), 8, 911, 5),
            ("One product, a year of days", 1, options.Scaled(365), 52, 5000),
            ("One product, a year of weeks", 1, options.Scaled(52), 911, 100_000),
        ];
        var (table, targets) = (new MarkdownTable("Run", "Cells × locales", "`score`", "`blend`", "Its memory"), new TargetTable());
        foreach (var (index, (name, products, periods, locales, units)) in shapes.Index())
        {
            using var workspace = new Workspace(scratch.PathOf($"run-{index}"));
            var files = new SeasonFiles(scratch.PathOf($"files-{index}"), Models, products, periods, locales, units);
            var score = await workspace.RunAsync(["score", .. files.Write()]);
            var blend = await workspace.RunAsync("blend", "latest");
            table.Add(
                name,
                $"{Models * products * periods:N0} × {locales}",
                $"{score.Seconds:0.0} s",
                $"{blend.Seconds:0.0} s",
                $"{blend.PeakMegabytes:N0} MB"
            );
            targets.Add($"{name}: `blend` over `score`", blend.Seconds / score.Seconds, 5, TargetTable.Times);
        }

        table.Print();
        targets.Print();
    }
}
