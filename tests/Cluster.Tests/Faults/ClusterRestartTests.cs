namespace GotEval.Cluster.Tests;

public sealed class ClusterRestartTests(SharedStorage shared, Workloads workloads)
{
    [Fact]
    public async Task A_run_resumes_by_itself_after_its_client_and_every_silo_were_killed()
    {
        var workload = await workloads.Nightly;
        await using var cluster = await TestCluster.CreateAsync(shared);
        var silos = await cluster.StartSilosAsync(2, "--probe-seconds", "2");
        var client = await cluster.ScoreUntilMidRunAsync(workload, silos);
        var stored = cluster.Storage.StoredResults;

        client.Kill();
        Array.ForEach(silos, silo => silo.Kill());

        // On new addresses, as new pods would be, so they cannot tell at a glance that the old members are dead.
        cluster.Address = SiloProcess.NewLoopbackAddress();
        silos = await cluster.StartSilosAsync(2, "--probe-seconds", "2");
        Assert.Equal(TestCluster.ShardsBeforeFault, cluster.Storage.StoredResults.Count);
        cluster.Storage.Release();
        await Eventually.TrueAsync("the run ends", async () => (await cluster.LatestRunAsync()).HasEnded);

        // Fetching the results needs no silo.
        Array.ForEach(silos, silo => silo.Kill());
        await cluster.Tool.SucceedAsync("wait", "latest", "--cluster", "--out", cluster.Out);
        await cluster.AssertUndisturbedAsync(workload, stored);
    }
}
