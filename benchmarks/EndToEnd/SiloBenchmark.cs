using System.Text.Json;
using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>Two silos against one, each pinned to a core. A run is timed by the cluster's own record, so reading the files is left out.</summary>
internal static class SiloBenchmark
{
    public static async Task RunAsync(ScratchFolder scratch)
    {
        Console.WriteLine("| Cells | Locales | One silo | Two silos | Speed-up (target 1.7) |");
        Console.WriteLine("|---|---|---|---|---|");
        foreach (var (cells, locales) in new[] { (200_000, 52), (3_000, 900) })
        {
            var files = new DemandFiles(scratch.PathOf($"{locales}"), cells, locales).Write(sorted: true);
            await using var cluster = await LocalCluster.StartAsync();
            await cluster.AddSiloAsync("0");
            await cluster.RunAsync(["score", .. files.Options, "--out", scratch.PathOf("out"), "--no-report"]);
            var one = await SolveAgainAsync(cluster, lambda: 51);

            await cluster.AddSiloAsync("1");
            await SolveAgainAsync(cluster, lambda: 52);
            var two = await SolveAgainAsync(cluster, lambda: 53);
            Console.WriteLine($"| {cells:N0} | {locales} | {one:0.0} s | {two:0.0} s | {one / two:0.00} |");
        }
    }

    /// <summary>Another λ makes every cell new work. Each silo has been warmed by a run before it is timed.</summary>
    private static async Task<double> SolveAgainAsync(LocalCluster cluster, int lambda)
    {
        await cluster.RunAsync("reevaluate", "latest", "--lambda", $"{lambda}", "--detach");
        await cluster.RunAsync("wait", "latest");
        var run = JsonElement.Parse((await cluster.RunAsync("status", "latest")).Output);
        return run.GetProperty("reused").GetInt64() == 0
            ? (run.GetProperty("updated").GetDateTimeOffset() - run.GetProperty("created").GetDateTimeOffset()).TotalSeconds
            : throw new InvalidOperationException("The run reused cells, so its time says nothing.");
    }
}
