using System.Diagnostics;
using System.Security.Cryptography;
using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>Who spends the processor time of a dense night on a cluster, which bounds what more silos can gain.</summary>
internal static class ClusterBenchmark
{
    private const int Silos = 2;

    public static async Task RunAsync(Options options, ScratchFolder scratch)
    {
        var files = NightFiles.Of(Night.Dense(options), options, scratch);
        var rounds = new List<Round>();
        while (rounds.Count < options.Rounds)
        {
            rounds.Add(await RunRoundAsync(files, scratch.PathOf("out")));
        }

        await DuckDb.TimeWapeAsync(files.Forecasts, files.Actuals, scratch.PathOf("wape.csv"));
        DuckDb.RequireAgreement(scratch.PathOf("out", "scores.csv"), scratch.PathOf("wape.csv"));

        // One whole round is shown, so that its figures add up.
        var median = rounds.OrderBy(round => round.ClientShare).ElementAt(rounds.Count / 2);
        Console.WriteLine(
            $"{files.Night.Cells:N0} cells on {Silos} silos took {median.Client.Seconds:0.0} s in the round with the median client's "
                + $"share. That share ran from {rounds.Min(round => round.ClientShare):0.0%} to "
                + $"{rounds.Max(round => round.ClientShare):0.0%}.\n"
        );
        var hashing = SecondsToHash(files.Forecasts);
        Print(median, hashing);
        var alone = median.Client.ProcessorSeconds + median.Stages.Single(stage => stage.Name == StageWatch.Aggregating).Silos + hashing;
        var targets = new TargetTable();
        targets.Add("The client's share of processor time", median.ClientShare, 0.10, TargetTable.Percent);
        targets.Add("Work that cannot be spread: the client, aggregating, one hash", alone / median.Total, 0.05, TargetTable.Percent);
        targets.Print();
    }

    /// <summary>On a new cluster, so that nothing is reused. The silos' start is left out, since they outlive a night.</summary>
    private static async Task<Round> RunRoundAsync(NightFiles files, string output)
    {
        await using var cluster = await LocalCluster.StartAsync();
        for (var silo = 0; silo < Silos; silo++)
        {
            await cluster.AddSiloAsync(cores: null);
        }

        var watch = new StageWatch(cluster);
        var client = await cluster.RunAsync(["score", .. files.Csv, "--out", output], watch.WatchAsync);
        return new Round(client, watch.Stages(client));
    }

    /// <summary>A file's SHA-256 is one silo's work, though the others read on meanwhile.</summary>
    private static double SecondsToHash(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 1 << 17);
        var clock = Stopwatch.StartNew();
        _ = SHA256.HashData(file);
        return clock.Elapsed.TotalSeconds;
    }

    private static void Print(Round round, double hashing)
    {
        var table = new MarkdownTable("Stage", "Client", "Silos", "Reads", "Writes");
        foreach (var (name, client, silos, reads, writes) in round.Stages)
        {
            table.Add(name, $"{client:0.00} s", $"{silos:0.00} s", $"{reads:N0}", $"{writes:N0}");
        }

        table.Print();
        Console.WriteLine($"Hashing the larger file takes {hashing:0.00} s.\n");
    }

    private sealed record Round(Measurement Client, List<Stage> Stages)
    {
        public double Total => Client.ProcessorSeconds + Stages.Sum(stage => stage.Silos);

        public double ClientShare => Client.ProcessorSeconds / Total;
    }
}
