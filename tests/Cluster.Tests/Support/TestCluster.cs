using System.Net;
using GotEval.Input.Periods;

namespace GotEval.Cluster.Tests;

/// <summary>One test's cluster: silo and client processes, which reach storage through a proxy.</summary>
internal sealed class TestCluster : IAsyncDisposable
{
    /// <summary>The shards that are stored before a fault strikes.</summary>
    public const int ShardsBeforeFault = 6;

    private readonly ScratchFolder _scratch = new();
    private readonly List<ChildProcess> _processes = [];

    private TestCluster(Azurite azurite, StorageProxy storage)
    {
        Storage = storage;
        Tool = new Tool(_scratch.Root)
        {
            Environment =
            {
                ["GOTEVAL_STORAGE"] = storage.ConnectionString,
                ["GOTEVAL_CLUSTER_NAME"] = Name,
                ["Logging__LogLevel__GotEval"] = "Debug",

                // Dozens of short-lived processes share the cores, so recompiling hot code and spinning for work only cost time.
                ["DOTNET_TC_CallCountingDelayMs"] = "ffff",
                ["DOTNET_ThreadPool_UnfairSemaphoreSpinLimit"] = "0",
            },
        };
        Direct = new ClusterConnection(azurite.ConnectionString) { Name = Name }.CreateClient();
    }

    public string Name { get; } = Azurite.NewClusterName();

    public StorageProxy Storage { get; }

    public Tool Tool { get; }

    /// <summary>Reads the store past the proxy. Reading calls no grain, so it cannot revive a run by accident.</summary>
    public EvaluationClient Direct { get; }

    /// <summary>Where the next silos listen.</summary>
    public IPAddress Address { get; set; } = SiloProcess.NewLoopbackAddress();

    /// <summary>The default of <c>--out</c>.</summary>
    public string Out => _scratch.PathOf("results");

    public static async Task<TestCluster> CreateAsync(SharedStorage shared)
    {
        var azurite = await shared.GetAsync();
        return new TestCluster(azurite, await StorageProxy.StartAsync(azurite));
    }

    public static int ShardsStoredBy(ChildProcess silo) =>
        silo.Lines.Count(line => line.Contains(" stored results/", StringComparison.Ordinal));

    /// <summary>Waits until the silos' logs, which lag behind their work, tell of so many stored shards.</summary>
    public static Task LoggedAsync(SiloProcess[] silos, int shards) =>
        Eventually.TrueAsync($"{shards} stored shards are logged", () => silos.Sum(ShardsStoredBy) >= shards);

    /// <summary>The silo that holds the run's grain.</summary>
    public static SiloProcess DriverAmong(SiloProcess[] silos) => silos.Single(silo => silo.HasPrinted("is driven from this silo"));

    /// <summary>Starts silos at the same moment, leaving them to find their own ports.</summary>
    public Task<SiloProcess[]> StartSilosAsync(int count, params string[] options) => StartSilosAsync(Tool, count, options);

    public async Task<SiloProcess[]> StartSilosAsync(Tool tool, int count, params string[] options)
    {
        SiloProcess[] silos =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    Own(
                        new SiloProcess(
                            tool,
                            ["--cluster", "--address", Address.ToString(), "--urls", "http://127.0.0.1:0", "--workers", "1", .. options]
                        )
                    )
                ),
        ];
        await Task.WhenAll(silos.Select(silo => silo.StartedAsync()));
        return silos;
    }

    /// <summary>
    /// Starts <c>goteval score</c>, and returns once some shards are stored and each silo is stuck on four more, its limit.
    /// </summary>
    public async Task<ChildProcess> ScoreUntilMidRunAsync(Workload workload, SiloProcess[] silos)
    {
        Storage.HoldResultsAfter(ShardsBeforeFault);
        var client = Own(new ChildProcess(Tool.Start(["score", "--cluster", .. workload.Options])));
        await client.WaitForLineAsync("cells over");
        await HoldsAsync(4 * silos.Length);
        Assert.Equal(RunState.Running, (await LatestRunAsync()).State);
        return client;
    }

    /// <summary>Waits until so many shards are solved and wait to be stored.</summary>
    public Task HoldsAsync(int shards) =>
        Eventually.TrueAsync($"{shards} shards are held", () =>
            Storage.StoredResults.Count == ShardsBeforeFault && Storage.ResultWrites.Distinct().Count() >= ShardsBeforeFault + shards
        );

    public Task<RunInfo> LatestRunAsync() => Direct.ResolveAsync("latest", completedOnly: false);

    /// <summary>Checks the files and the counts, and that no shard which was stored before the fault was solved again.</summary>
    public async Task AssertUndisturbedAsync(Workload workload, IEnumerable<string> storedBeforeFault)
    {
        workload.AssertSameFilesIn(Out);
        var run = await LatestRunAsync();
        Assert.Equal((RunState.Completed, Workload.Cells, 0), (run.State, run.Solved, run.Reused));
        Assert.All(storedBeforeFault, result => Assert.Single(Storage.ResultWrites, result));
    }

    public T Own<T>(T process)
        where T : ChildProcess
    {
        _processes.Add(process);
        return process;
    }

    public async ValueTask DisposeAsync()
    {
        var logs = _processes.Select(process => $"--- process {process.Process.Id}\n{process.Log}").ToList();
        _processes.ForEach(process => process.Dispose());
        await Direct.DisposeAsync();
        await Storage.DisposeAsync();
        _scratch.Dispose();
        foreach (var log in logs)
        {
            TestContext.Current.TestOutputHelper?.WriteLine(log);
        }

        Assert.All(logs, log => Assert.DoesNotContain(Azurite.Key[..20], log, StringComparison.Ordinal));
    }
}
