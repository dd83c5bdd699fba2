namespace GotEval.Cluster.Tests;

public sealed class SpreadTests(SharedStorage shared, Workloads workloads)
{
    [Fact]
    public async Task Work_is_bounded_reaches_a_silo_that_joins_and_spreads_whatever_its_shape()
    {
        var (nightly, backtest) = (await workloads.Nightly, await workloads.Backtest);
        await using var cluster = await TestCluster.CreateAsync(shared);
        var silos = await cluster.StartSilosAsync(1);
        var client = await cluster.ScoreUntilMidRunAsync(nightly, silos);

        // A silo takes seconds to start, in which the first would have solved everything if nothing bounded it.
        silos = [.. silos, .. await cluster.StartSilosAsync(1)];
        await cluster.HoldsAsync(8);
        Assert.Equal(TestCluster.ShardsBeforeFault + 8, cluster.Storage.ResultWrites.Distinct().Count());
        cluster.Storage.Release();
        await client.SucceedAsync();
        nightly.AssertSameFilesIn(cluster.Out);
        await TestCluster.LoggedAsync(silos, nightly.Results.Length);
        var first = silos.Select(TestCluster.ShardsStoredBy).ToArray();
        Assert.All(first, shards => Assert.InRange(shards, 4, nightly.Results.Length - 4));

        await cluster.Tool.SucceedAsync(["score", "--cluster", .. backtest.Options]);
        backtest.AssertSameFilesIn(cluster.Out);
        await TestCluster.LoggedAsync(silos, nightly.Results.Length + backtest.Results.Length);
        Assert.All(silos, (silo, index) => Assert.InRange(TestCluster.ShardsStoredBy(silo) - first[index], 4, backtest.Results.Length - 4));
    }
}
