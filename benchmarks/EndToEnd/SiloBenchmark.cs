using System.Diagnostics;
using GotEval.Client;
using GotEval.Input.Periods;
using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>Two silos against one, each pinned to a core. A run starts from stored input, so reading the files is left out.</summary>
internal static class SiloBenchmark
{
    private const int Rounds = 7;

    public static async Task RunAsync(Options options, ScratchFolder scratch)
    {
        Console.WriteLine(
            "| Cells | Locales | One silo | Two silos | Speed-up (target 1.7) | Range | Cores that Azurite takes beside two |"
        );
        Console.WriteLine("|---|---|---|---|---|---|---|");
        foreach (var (cells, locales) in new[] { (options.Scaled(100_000), 52), (options.Scaled(2_000), 900) })
        {
            var files = new DemandFiles(scratch.PathOf($"{locales}"), cells, locales).Write(sorted: true);
            await using var single = await LocalCluster.StartAsync();
            await using var pair = await LocalCluster.StartAsync();
            await single.AddSiloAsync("0");
            await pair.AddSiloAsync("0");
            await pair.AddSiloAsync("1");
            string[] score = ["score", .. files.Options, "--out", scratch.PathOf("out"), "--no-report"];
            await single.RunAsync(score);
            await pair.RunAsync(score);

            // The clusters take turns, so that a slow minute of the machine falls on both.
            var (ones, twos) = (new List<Timing>(), new List<Timing>());
            foreach (var lambda in Enumerable.Range(51, Rounds))
            {
                ones.Add(await SolveAgainAsync(single, lambda));
                twos.Add(await SolveAgainAsync(pair, lambda));
            }

            double[] gains = [.. ones.Zip(twos, (one, two) => one.Seconds / two.Seconds)];
            Console.WriteLine(
                $"| {cells:N0} | {locales} | {ones.Select(one => one.Seconds).Median():0.0} s | "
                    + $"{twos.Select(two => two.Seconds).Median():0.0} s "
                    + $"| {gains.Median():0.00} | {gains.Min():0.00} to {gains.Max():0.00} | {twos.Average(two => two.StorageCores):0.00} |"
            );
        }
    }

    /// <summary>Another λ makes every cell new work.</summary>
    private static async Task<Timing> SolveAgainAsync(LocalCluster cluster, int lambda)
    {
        var client = cluster.Client;
        var parent = await client.ResolveAsync("latest");
        var (storageBefore, clock) = (cluster.StorageProcessorTime, Stopwatch.StartNew());
        var run = await client.WaitAsync(
            (await client.ReevaluateAsync(parent.Id, new Reevaluation { Settings = new() { Lambda = lambda } })).Id
        );
        return run.Solved == run.Cells
            ? new Timing(clock.Elapsed.TotalSeconds, (cluster.StorageProcessorTime - storageBefore) / clock.Elapsed)
            : throw new InvalidOperationException($"The run is {run.State}, and solved only {run.Solved} cells.");
    }

    private readonly record struct Timing(double Seconds, double? StorageCores);
}
