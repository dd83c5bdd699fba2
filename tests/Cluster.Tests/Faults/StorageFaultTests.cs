using System.Collections.Concurrent;

namespace GotEval.Cluster.Tests;

public sealed class StorageFaultTests(SharedStorage shared, Workloads workloads)
{
    [Fact]
    public async Task Silos_and_clients_sit_out_20_seconds_without_blobs_or_tables()
    {
        var workload = await workloads.Nightly;
        await using var cluster = await TestCluster.CreateAsync(shared);
        var silos = await cluster.StartSilosAsync(2);
        var client = await cluster.ScoreUntilMidRunAsync(workload, silos);
        var stored = cluster.Storage.StoredResults;

        await cluster.Storage.GoAwayAsync();
        var lateClient = cluster.Own(new ChildProcess(cluster.Tool.Start("wait", "latest", "--cluster")));
        await Task.Delay(TimeSpan.FromSeconds(20));
        Assert.False((await cluster.LatestRunAsync()).HasEnded);
        cluster.Storage.Release();
        await cluster.Storage.ComeBackAsync();

        await client.SucceedAsync();
        await lateClient.SucceedAsync();
        await cluster.AssertUndisturbedAsync(workload, stored);
        Assert.DoesNotContain(silos, silo => silo.Process.HasExited);
    }

    [Fact]
    public async Task Silos_join_and_a_run_is_submitted_solved_and_exported_through_503s_and_lost_replies()
    {
        var workload = await workloads.Nightly;
        await using var cluster = await TestCluster.CreateAsync(shared);

        // Every write of a blob loses its first reply, so each conditional write meets its own earlier self.
        var written = new ConcurrentDictionary<string, bool>();
        var requests = 0;
        cluster.Storage.Inject = request =>
            Interlocked.Increment(ref requests) % 5 == 0 ? Fault.Busy
            : request.Method == "PUT" ? (written.TryAdd($"{request.Path} {request.Headers.IfMatch}", true) ? Fault.LostReply : Fault.None)
            : requests % 11 == 0 ? Fault.LostReply
            : Fault.None;
        await cluster.StartSilosAsync(2);
        await cluster.Tool.SucceedAsync(["score", "--cluster", .. workload.Options]);

        await cluster.AssertUndisturbedAsync(workload, []);
        Assert.All([Fault.Busy, Fault.LostReply], fault =>
            Assert.InRange(cluster.Storage.Injected.Count(seen => seen == fault), workload.Results.Length, int.MaxValue)
        );
    }
}
