namespace GotEval.Cluster.Tests;

public sealed class SiloDeathTests(SharedStorage shared, Workloads workloads)
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_run_survives_kill_9_of_one_silo_in_three(bool holdsRunGrain)
    {
        var workload = await workloads.Nightly;
        await using var cluster = await TestCluster.CreateAsync(shared);
        var silos = await cluster.StartSilosAsync(3, "--probe-seconds", "2");
        var client = await cluster.ScoreUntilMidRunAsync(workload, silos);
        var (stored, driver) = (cluster.Storage.StoredResults, TestCluster.DriverAmong(silos));

        var withdrawn = cluster.Storage.WithdrawnWrites;
        silos.First(silo => (silo == driver) == holdsRunGrain).Kill();
        await Eventually.TrueAsync("the dead silo's writes are dropped", () => cluster.Storage.WithdrawnWrites >= withdrawn + 4);
        cluster.Storage.Release();

        await client.SucceedAsync();
        await cluster.AssertUndisturbedAsync(workload, stored);
        await Eventually.TrueAsync("the end is logged", () => silos.Any(silo => silo.HasPrinted("completed: ")));
        Assert.Equal(holdsRunGrain, !driver.HasPrinted("completed: "));

        // The shards that died with the silo were solved a second time.
        Assert.InRange(cluster.Storage.ResultWrites.Count, workload.Results.Length + 4, int.MaxValue);
    }
}
