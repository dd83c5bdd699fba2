using System.Net;

namespace GotEval.Cluster.Tests;

public sealed class DrainTests(SharedStorage shared, Workloads workloads)
{
    [Fact]
    public async Task On_SIGTERM_a_silo_turns_unready_stores_its_shards_and_hands_the_run_over()
    {
        var workload = await workloads.Nightly;
        await using var cluster = await TestCluster.CreateAsync(shared);
        var silos = await cluster.StartSilosAsync(2, "--drain-seconds", "200");
        var client = await cluster.ScoreUntilMidRunAsync(workload, silos);
        var (stored, leaving) = (cluster.Storage.StoredResults, TestCluster.DriverAmong(silos));
        await TestCluster.LoggedAsync(silos, stored.Count);
        var storedByLeaver = TestCluster.ShardsStoredBy(leaving);
        Assert.Equal(HttpStatusCode.OK, await leaving.StatusOfAsync("/health/ready"));

        await leaving.SignalAsync("TERM");
        await leaving.WaitForLineAsync("Draining");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await leaving.StatusOfAsync("/health/ready"));
        Assert.Equal(HttpStatusCode.OK, await leaving.StatusOfAsync("/health/live"));
        cluster.Storage.Release();

        await leaving.SucceedAsync();
        await client.SucceedAsync();
        await cluster.AssertUndisturbedAsync(workload, stored);
        await TestCluster.LoggedAsync(silos, workload.Results.Length);
        Assert.Equal(storedByLeaver + 4, TestCluster.ShardsStoredBy(leaving));
        Assert.Equal(workload.Results.Length, silos.Sum(TestCluster.ShardsStoredBy));
    }
}
