namespace GotEval.Cluster.Tests;

/// <summary>Real processes of the first release beside those of this one.</summary>
public sealed class UpgradeTests(SharedStorage shared, Workloads workloads)
{
    private static readonly Catalogue Small = new(Products: 3, Periods: 2, Locales: 5);

    [Theory]
    [InlineData("TERM")]
    [InlineData("KILL")]
    public async Task A_run_that_the_old_release_began_is_finished_by_the_new(string signal)
    {
        var workload = await workloads.Nightly;
        await using var cluster = await TestCluster.CreateAsync(shared);
        var old = await FirstRelease.InPlaceOfAsync(cluster.Tool);
        var silos = await cluster.StartSilosAsync(old, 1, "--drain-seconds", "0");
        await old.SucceedAsync(
            "schedule",
            "add",
            "nightly",
            "--cluster",
            "--cron",
            "0 2 1 1 *",
            "--data",
            "d.csv",
            "--locales",
            "us-states"
        );
        cluster.Storage.HoldResultsAfter(TestCluster.ShardsBeforeFault);
        var run = (await old.SucceedAsync(["score", "--cluster", "--detach", .. workload.Options])).Output.Trim();
        await cluster.HoldsAsync(4);

        await silos[0].SignalAsync(signal);
        await silos[0].WaitForExitAsync();
        cluster.Storage.Release();
        await cluster.StartSilosAsync(1);
        await cluster.Tool.SucceedAsync("wait", run, "--cluster", "--out", cluster.Out);

        workload.AssertSameFilesIn(cluster.Out);
        Assert.Equal("nightly", (await cluster.Direct.Schedules.ListAsync().SingleAsync()).Schedule.Name);
    }

    [Fact]
    public async Task A_new_silo_or_client_is_refused_beside_old_silos_which_work_on()
    {
        await using var cluster = await TestCluster.CreateAsync(shared);
        using var files = new ScratchFolder();
        var old = await FirstRelease.InPlaceOfAsync(cluster.Tool);
        string[] score = ["score", "--cluster", .. Small.WriteTo(files.Root)];
        await cluster.StartSilosAsync(old, 1, "--probe-seconds", "2");

        var refusals = await Task.WhenAll(
            cluster.Tool.RunAsync(score),
            cluster.Tool.RunAsync("serve", "--cluster", "--address", cluster.Address.ToString(), "--urls", "http://127.0.0.1:0")
        );

        Assert.All(refusals, refusal =>
            Assert.Matches("(?s)^1 .* earlier release.* Stop them all, then start", $"{refusal.ExitCode} {refusal.Error}")
        );
        Assert.Empty(await cluster.Direct.ListRunsAsync().ToListAsync());
        await old.SucceedAsync(score);
        await cluster.Tool.SucceedAsync("export", "latest", "--cluster", "--out", "read-by-new");
    }

    [Fact]
    public async Task Beside_new_silos_an_old_one_is_put_out_and_an_old_client_can_submit_but_is_told_to_upgrade_to_read()
    {
        await using var cluster = await TestCluster.CreateAsync(shared);
        using var files = new ScratchFolder();
        var old = await FirstRelease.InPlaceOfAsync(cluster.Tool);
        string[] score = ["score", "--cluster", .. Small.WriteTo(files.Root)];
        var silo = (await cluster.StartSilosAsync(1))[0];

        var intruder = await old.RunAsync("serve", "--cluster", "--address", cluster.Address.ToString(), "--urls", "http://127.0.0.1:0");
        var detached = await old.SucceedAsync([.. score, "--detach"]);
        var waited = await old.RunAsync(score);
        var pruned = await old.RunAsync("prune", "--cluster", "--keep-last", "0");

        Assert.Equal(1, intruder.ExitCode);
        await silo.WaitForLineAsync("is of an earlier release, and is put out of the cluster. Upgrade it");
        Assert.All([waited, pruned], refusal => Assert.Matches("(?s)^1 .*Upgrade GotEval", $"{refusal.ExitCode} {refusal.Error}"));
        await cluster.Tool.SucceedAsync("wait", detached.Output.Trim(), "--cluster", "--out", cluster.Out);
        Assert.Equal(Small.Cells, CsvRow.ReadFile(Path.Combine(cluster.Out, "scores.csv")).Count(row => row["status"] == "scored"));
    }
}
