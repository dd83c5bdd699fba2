using System.Diagnostics;
using GotEval.Client;
using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>Two silos against one, each pinned to a core. A run starts from stored input, so reading the files is left out.</summary>
internal static class SiloBenchmark
{
    public static async Task RunAsync(ScratchFolder scratch)
    {
        Console.WriteLine("| Cells | Locales | One silo | Two silos | Speed-up (target 1.7) |");
        Console.WriteLine("|---|---|---|---|---|");
        foreach (var (cells, locales) in new[] { (100_000, 52), (2_000, 900) })
        {
            var files = new DemandFiles(scratch.PathOf($"{locales}"), cells, locales).Write(sorted: true);
            await using var cluster = await LocalCluster.StartAsync();
            await cluster.AddSiloAsync("0");
            await cluster.RunAsync(["score", .. files.Options, "--out", scratch.PathOf("out"), "--no-report"]);
            await using var client = cluster.CreateClient();
            var one = await FastestAsync(client, lambdas: [51, 52, 53]);

            await cluster.AddSiloAsync("1");
            var two = await FastestAsync(client, lambdas: [54, 55, 56, 57]);
            Console.WriteLine($"| {cells:N0} | {locales} | {one:0.0} s | {two:0.0} s | {one / two:0.00} |");
        }
    }

    /// <summary>Another λ makes every cell new work. The fastest run counts, so each silo's first one only warms it.</summary>
    private static ValueTask<double> FastestAsync(EvaluationClient client, int[] lambdas) =>
        lambdas.ToAsyncEnumerable().Select(async (int lambda, CancellationToken _) => await SolveAgainAsync(client, lambda)).MinAsync();

    private static async Task<double> SolveAgainAsync(EvaluationClient client, int lambda)
    {
        var parent = await client.ResolveAsync("latest");
        var clock = Stopwatch.StartNew();
        var run = await client.WaitAsync((await client.ReevaluateAsync(parent.Id, new Reevaluation { Settings = new() { Lambda = lambda } })).Id);
        return run.Solved == run.Cells ? clock.Elapsed.TotalSeconds : throw new InvalidOperationException($"The run is {run.State}, and solved only {run.Solved} cells.");
    }
}
