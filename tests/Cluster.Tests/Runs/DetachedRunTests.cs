using System.Text.Json.Nodes;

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
        await Eventually.TrueAsync("progress is recorded", async () => (await cluster.LatestRunAsync()).Solved > 0);
        var status = JsonNode.Parse((await cluster.Tool.SucceedAsync("status", id, "--cluster")).Output)!;
        Assert.Equal("running", (string?)status["state"]);
        Assert.InRange((int)status["solved"]!, 1, Workload.Cells - 1);

        var waiting = cluster.Own(new ChildProcess(cluster.Tool.Start("wait", id, "--cluster")));
        await cluster.Tool.SucceedAsync("cancel", id, "--cluster");
        Assert.Equal(1, await waiting.WaitForExitAsync());
        Assert.Contains("was cancelled", waiting.Log, StringComparison.Ordinal);

        cluster.Storage.Release();
        await cluster.Tool.SucceedAsync("reevaluate", id, "--cluster", "--out", cluster.Out);
        workload.AssertSameFilesIn(cluster.Out);
        Assert.InRange((await cluster.LatestRunAsync()).Reused, (int)status["solved"]!, Workload.Cells - 1);
        Assert.Equal(RunState.Cancelled, (await cluster.Direct.GetRunAsync(RunId.Parse(id))).State);
    }

    [Fact]
    public async Task A_run_goes_on_when_its_client_is_killed_and_its_lost_blobs_are_computed_again()
    {
        var workload = await workloads.Nightly;
        await using var cluster = await TestCluster.CreateAsync(shared);
        cluster.Tool.Environment["Logging__LogLevel__Orleans"] = "Information";
        var client = await cluster.ScoreUntilMidRunAsync(workload, await cluster.StartSilosAsync(1));

        client.Kill();
        cluster.Storage.Release();
        await Eventually.TrueAsync("the run ends", async () => (await cluster.LatestRunAsync()).HasEnded);

        var blobs = cluster.Direct.Backend.Blobs;
        string[] lost = [workload.Results[0], Layout.Summaries + (await cluster.LatestRunAsync()).Id];
        await blobs.WriteAsync(lost[0], "damage"u8.ToArray(), WriteCondition.None, default);
        await blobs.DeleteAsync(lost[1], default);
        await cluster.Tool.SucceedAsync("export", "latest", "--cluster", "--out", cluster.Out);
        await blobs.DeleteAsync(lost[0], default);
        var export = await cluster.Tool.SucceedAsync("export", "latest", "--cluster", "--out", cluster.Out);

        Assert.Contains(lost[0], export.Error, StringComparison.Ordinal);
        await cluster.AssertUndisturbedAsync(workload, workload.Results[1..]);
        await foreach (var entry in blobs.ListAsync("", default))
        {
            Assert.Equal(-1, (await blobs.ReadAsync(entry.Name, default))!.Content.Span.IndexOf(System.Text.Encoding.ASCII.GetBytes(Azurite.Key[..20])));
        }
    }
}
