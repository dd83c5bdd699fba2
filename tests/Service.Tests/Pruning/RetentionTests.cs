namespace GotEval.Service.Tests;

public sealed class RetentionTests
{
    [Fact]
    public async Task Pruning_leaves_what_the_kept_runs_need_and_no_more()
    {
        await using var office = new Office();
        await office.ScoreAsync(9);
        var parent = await office.ScoreAsync(1, 2);
        var child = await office.FinishAsync(await office.Client.ReevaluateAsync(parent.Id, new()));
        var newest = await office.ScoreAsync(5);
        var before = office.Blobs().ToDictionary(file => file, file => new FileInfo(file).Length);

        var planned = await office.Client.PruneAsync(new() { KeepLast = 2, DryRun = true });
        Assert.Equal(before.Keys, office.Blobs());
        var done = await office.Client.PruneAsync(new() { KeepLast = 2 });

        var gone = before.Keys.Except(office.Blobs()).ToList();
        Assert.All([planned, done], result =>
            Assert.Equal((2, gone.Count, gone.Sum(file => before[file])), (result.Removed.Count, result.Blobs, result.Bytes))
        );
        Assert.Equal([newest.Id, child.Id], (await office.RunsAsync()).Select(run => run.Id));
        Assert.Equal(new[] { 1, 2 }, await office.ScoresOfAsync(child));
        Assert.Equal(new[] { 5 }, await office.ScoresOfAsync(newest));
        Assert.Equal((2, 2), (office.Blobs("inputs").Count, office.Blobs("results").Count));

        await office.Client.PruneAsync(new() { KeepLast = 0 });
        Assert.Empty(office.Blobs());
    }

    [Theory]
    [InlineData(null, 25, 2)]
    [InlineData(1, 35, 3)]
    [InlineData(3, 15, 3)]
    public async Task With_both_rules_a_run_goes_only_if_both_say_so(int? keepLast, int days, int kept)
    {
        await using var office = new Office();
        for (var run = 0; run < 4; run++)
        {
            await office.ScoreAsync(run);
            office.Clock.Advance(TimeSpan.FromDays(10));
        }

        await office.Client.PruneAsync(new() { KeepLast = keepLast, OlderThan = TimeSpan.FromDays(days) });

        Assert.Equal(kept, (await office.RunsAsync()).Count);
    }

    [Fact]
    public async Task Failed_nights_and_other_runs_do_not_displace_the_last_result_of_a_schedule()
    {
        await using var office = new Office();
        await office.Client.Inbox.DeliverAsync("2025-01-11", [7]);
        await office.Client.Schedules.AddAsync(Towns.Nightly());
        var good = await office.FinishAsync(await office.TickAsync("2025-01-12T02:00Z"));
        var failed = await office.TickAsync("2025-01-13T02:00Z");

        Assert.Empty((await office.Client.PruneAsync(new() { KeepLast = 1 })).Removed);
        await office.ScoreAsync(1);

        Assert.Equal(failed?.Id, Assert.Single((await office.Client.PruneAsync(new() { KeepLast = 1 })).Removed).Id);
        Assert.Equal(new[] { 7 }, await office.ScoresOfAsync(good));
        Assert.Equal(3, office.Blobs("inbox").Count);
    }

    [Fact]
    public async Task Orphans_and_stale_temporary_files_go_and_a_users_files_stay()
    {
        await using var office = new Office();
        var run = await office.ScoreAsync(1);
        var refused = new Reevaluation { Actuals = Towns.Source(Towns.Actuals([2])), Products = ["no such product"] };
        await Assert.ThrowsAsync<NotFoundException>(() => office.Client.ReevaluateAsync(run.Id, refused));
        var (stale, inUse) = (
            office.Files.Write($"store/.tmp/{Guid.NewGuid():n}", "x"),
            office.Files.Write($"store/.tmp/{Guid.NewGuid():n}", "x")
        );
        File.SetLastWriteTimeUtc(stale, DateTime.UtcNow.AddHours(-2));
        var own = office.Files.Write("store/results/scores.csv", "x");
        Assert.Equal(2, office.Blobs("inputs").Count);

        await office.Client.PruneAsync(new() { KeepLast = 1 });

        Assert.Single(office.Blobs("inputs"));
        Assert.Equal((false, true, true), (File.Exists(stale), File.Exists(inUse), File.Exists(own)));
        Assert.Equal(new[] { 1 }, await office.ScoresOfAsync(run));
    }

    [Theory]
    [InlineData("runs")]
    [InlineData("manifests")]
    public async Task Nothing_is_removed_while_the_needs_of_a_kept_run_are_unknown(string damaged)
    {
        await using var office = new Office();
        await office.ScoreAsync(1);
        var kept = await office.ScoreAsync(2);
        office.Files.Write($"store/{damaged}/{kept.Id}", "garbage");
        var before = office.Blobs();

        var error = await Assert.ThrowsAsync<StoreException>(() => office.Client.PruneAsync(new() { KeepLast = 1 }));

        Assert.Contains($"{damaged}/{kept.Id}", error.Message);
        Assert.Equal(before, office.Blobs());
    }
}
