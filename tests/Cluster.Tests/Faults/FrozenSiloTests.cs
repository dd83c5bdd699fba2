namespace GotEval.Cluster.Tests;

public sealed class FrozenSiloTests(SharedStorage shared, Workloads workloads)
{
    [Fact]
    public async Task A_driver_that_wakes_after_it_was_declared_dead_does_no_harm_and_exits()
    {
        var workload = await workloads.Nightly;
        await using var cluster = await TestCluster.CreateAsync(shared);
        var silos = await cluster.StartSilosAsync(3, "--probe-seconds", "2");
        var client = await cluster.ScoreUntilMidRunAsync(workload, silos);
        var (stored, frozen) = (cluster.Storage.StoredResults, TestCluster.DriverAmong(silos));

        await frozen.SignalAsync("STOP");
        await Eventually.TrueAsync("another silo takes the run over", () =>
            silos.Any(silo => silo != frozen && silo.HasPrinted("is driven from this silo"))
        );
        Assert.False((await cluster.LatestRunAsync()).HasEnded);

        // Two silos now believe that they drive the run, and the writes of both arrive.
        await frozen.SignalAsync("CONT");
        cluster.Storage.Release();

        await client.SucceedAsync();
        await cluster.AssertUndisturbedAsync(workload, stored);
        Assert.Equal(1, await frozen.WaitForExitAsync());
        Assert.Contains("error: This silo cannot stay in the cluster", frozen.Log, StringComparison.Ordinal);
    }
}
