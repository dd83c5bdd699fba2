using System.Text;
using System.Text.Json.Nodes;
using GotEval.Storage.Blobs;

namespace GotEval.Cluster.Tests;

public sealed class DetachedRunTests(SharedStorage shared, Workloads workloads)
{
    [Fact]
    public async Task A_detached_run_can_be_watched_cancelled_and_finished_by_a_later_run()
    {
        var workload = await workloads.Nightly;
        await using var cluster = await TestCluster.CreateAsync(shared);
        await cluster.StartSilosAsync(1);
        cluster.Storage.HoldResultsAfter(TestCluster.ShardsBeforeFault);

        var id = (await cluster.Tool.SucceedAsync(["score", "--cluster", "--detach", .. workload.Options])).Output.Trim();
        await cluster.HoldsAsync(4);
        var done = await workload.CellsInAsync(cluster.Storage.StoredResults);
        await Eventually.TrueAsync("progress is recorded", async () => (await cluster.LatestRunAsync()).Solved >= done);
        var status = JsonNode.Parse((await cluster.Tool.SucceedAsync("status", id, "--cluster")).Output)!;
        Assert.Equal(("running", done), ((string?)status["state"], (int)status["solved"]!));

        var waiting = cluster.Own(new ChildProcess(cluster.Tool.Start("wait", id, "--cluster")));
        await waiting.WaitForLineAsync("cells done");
        await cluster.Tool.SucceedAsync("cancel", id, "--cluster");
        Assert.Equal(1, await waiting.WaitForExitAsync());
        Assert.Contains("was cancelled", waiting.Log, StringComparison.Ordinal);

        // Cancelling only marks the record. A silo that had not yet read it would go on to finish every shard.
        await Eventually.TrueAsync("the silo gives up its shards", () => cluster.Storage.HeldWrites == 0);
        cluster.Storage.Release();
        await cluster.Tool.SucceedAsync("reevaluate", id, "--cluster", "--out", cluster.Out);
        workload.AssertSameFilesIn(cluster.Out);
        Assert.Equal(done, (await cluster.LatestRunAsync()).Reused);
        Assert.Equal(RunState.Cancelled, (await cluster.Direct.GetRunAsync(RunId.Parse(id))).State);
    }

    [Fact]
    public async Task A_run_goes_on_when_its_client_is_killed_and_its_lost_blobs_are_computed_again()
    {
        var workload = await workloads.Nightly;
        await using var cluster = await TestCluster.CreateAsync(shared);
        cluster.Tool.Environment["Logging__LogLevel__Orleans"] = "Information";
        var client = await cluster.ScoreUntilMidRunAsync(workload, await cluster.StartSilosAsync(1));
        var (blobs, stored) = (cluster.Direct.Backend.Blobs, cluster.Storage.StoredResults.ToArray());

        client.Kill();
        await blobs.DeleteAsync(stored[0], default);
        cluster.Storage.Release();
        await Eventually.TrueAsync("the run ends", async () => (await cluster.LatestRunAsync()).HasEnded);
        var run = await cluster.LatestRunAsync();
        Assert.Equal([stored[0]], run.Repaired);

        await blobs.WriteAsync(stored[1], "damage"u8.ToArray(), WriteCondition.None, default);
        var export = await cluster.Tool.SucceedAsync("export", "latest", "--cluster", "--out", cluster.Out);
        Assert.Contains(stored[1], export.Error, StringComparison.Ordinal);
        await cluster.AssertUndisturbedAsync(workload, stored[2..]);

        await blobs.DeleteAsync(Layout.Summaries + run.Id, default);
        Assert.Equal([Layout.Summaries + run.Id], (await cluster.Direct.OpenAsync(run.Id)).Repaired);
        await foreach (var entry in blobs.ListAsync("", default))
        {
            Assert.Equal(
                -1,
                (await blobs.ReadAsync(entry.Name, default))!.Content.Span.IndexOf(Encoding.ASCII.GetBytes(Azurite.Key[..20]))
            );
        }
    }
}
