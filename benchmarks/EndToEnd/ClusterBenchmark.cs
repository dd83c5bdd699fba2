using GotEval.Input.Periods;
using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>Who spends the processor time of a dense night on a cluster, which bounds what more silos can gain.</summary>
internal static class ClusterBenchmark
{
    private const int Silos = 2;

    /// <summary>The stages that one silo does for the whole run.</summary>
    private static readonly string[] SerialStages = ["settle", "summarise"];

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
        PrintProcessorTime(median);
        PrintRequests(median, files.Night.Cells);
        var targets = new TargetTable();
        targets.Add("The client's share of processor time", median.ClientShare, 0.10, TargetTable.Percent);
        targets.Add("Work that cannot be spread over silos", median.SerialShare, 0.05, TargetTable.Percent);
        targets.Print();
    }

    /// <summary>On a new cluster, so that nothing is reused. The silos' start is left out, since they outlive a night.</summary>
    private static async Task<Round> RunRoundAsync(NightFiles files, string output)
    {
        await using var counters = await CounterCollector.StartAsync();
        await using var cluster = await LocalCluster.StartAsync();
        for (var silo = 0; silo < Silos; silo++)
        {
            await cluster.AddSiloAsync(cores: null, counters.NewSender());
        }

        var (silosBefore, storageBefore) = (cluster.SiloProcessorSeconds, cluster.StorageProcessorTime);
        var client = await cluster.RunAsync(["score", .. files.Csv, "--out", output]);
        double[] silos = [.. cluster.SiloProcessorSeconds.Zip(silosBefore, (after, before) => after - before)];
        var storage = (cluster.StorageProcessorTime - storageBefore)?.TotalSeconds;
        var requests = await cluster.CountBlobRequestsAsync();
        await cluster.StopSilosAsync();
        return counters.Senders == Silos
            ? new Round(
                client,
                silos,
                storage,
                counters.Totals("goteval.stage.cpu", "stage"),
                requests,
                counters.Totals("goteval.blob.operations", "operation")
            )
            : throw new InvalidOperationException($"Only {counters.Senders} of {Silos} silos sent their counters.");
    }

    private static void PrintProcessorTime(Round round)
    {
        var table = new MarkdownTable("Who", "Processor", "Share of client and silos");
        Add("Client", round.Client.ProcessorSeconds);
        foreach (var (index, seconds) in round.Silos.Index())
        {
            Add($"Silo {index + 1}", seconds);
        }

        foreach (var (stage, seconds) in round.Stages.OrderByDescending(stage => stage.Value))
        {
            Add($"Silos, in `{stage}`", seconds);
        }

        if (round.Stages.Count > 0)
        {
            Add("Silos, in no stage", round.Silos.Sum() - round.Stages.Values.Sum());
        }

        table.Add("Azurite", round.Storage is { } storage ? $"{storage:0.00} s" : "not measured", "");
        table.Print();

        void Add(string who, double seconds) => table.Add(who, $"{seconds:0.00} s", $"{seconds / round.Total:0.0%}");
    }

    private static void PrintRequests(Round round, int cells)
    {
        var table = new MarkdownTable("Requests to the store", "Count", "For 1,000 cells");
        foreach (var (method, count) in round.Requests.OrderBy(kind => kind.Key))
        {
            Add($"{method}, from client and silos", count);
        }

        foreach (var (operation, count) in round.SiloOperations.OrderBy(kind => kind.Key))
        {
            Add($"`{operation}`, as the silos count it", count);
        }

        table.Print();

        void Add(string kind, double count) => table.Add(kind, $"{count:N0}", $"{count * 1000 / cells:0.00}");
    }

    /// <summary>Silos, storage and stages are in processor seconds.</summary>
    private sealed record Round(
        Measurement Client,
        double[] Silos,
        double? Storage,
        Dictionary<string, double> Stages,
        Dictionary<string, int> Requests,
        Dictionary<string, double> SiloOperations
    )
    {
        public double Total => Client.ProcessorSeconds + Silos.Sum();

        public double ClientShare => Client.ProcessorSeconds / Total;

        public double? SerialShare => Stages.Count > 0 ? ClientShare + (SerialStages.Sum(Stages.GetValueOrDefault) / Total) : null;
    }
}
