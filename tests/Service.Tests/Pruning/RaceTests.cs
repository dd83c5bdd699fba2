using System.Collections.Concurrent;
using GotEval.Storage.Blobs;

namespace GotEval.Service.Tests;

public sealed class RaceTests
{
    private static readonly PruneOptions Everything = new() { KeepLast = 0 };

    [Theory]
    [InlineData("read manifests/")]
    [InlineData("write inputs/")]
    [InlineData("write manifests/")]
    [InlineData("write runs/")]
    public async Task Pruning_waits_for_a_submission_and_then_spares_what_its_run_needs(string step)
    {
        await using var office = new Office();
        var parent = await office.ScoreAsync(1, 2, 3);
        office.Solver.Shut();
        var pause = new Pause(step);
        var submitting = office.Another(pause.Hook).ReevaluateAsync(parent.Id, new() { Actuals = Towns.Source(Towns.Actuals([8])) });
        await pause.Reached;
        var waiting = new TaskCompletionSource();

        var pruning = office.Client.PruneAsync(Everything with { Waiting = () => waiting.TrySetResult() });
        Assert.Same(waiting.Task, await Task.WhenAny(waiting.Task, pruning));
        pause.Resume();
        await pruning;
        office.Solver.Open();

        var child = await office.FinishAsync(await submitting);
        Assert.Equal((1, 2), (child.Solved, child.Reused));
        Assert.Equal(new[] { 8, 2, 3 }, await office.ScoresOfAsync(child));
        Assert.Single(await office.RunsAsync());
    }

    [Theory]
    [InlineData("list costs/")]
    [InlineData("delete runs/")]
    [InlineData("delete results/")]
    [InlineData("delete inputs/")]
    [InlineData("delete costs/")]
    public async Task A_submission_of_the_very_blobs_that_are_being_pruned_ends_whole(string step)
    {
        await using var office = new Office();
        await office.ScoreAsync(1, 2);
        var pause = new Pause(step);
        var pruning = office.Another(pause.Hook).PruneAsync(Everything);
        await pause.Reached;

        // A second look at the leases shows that the submission is waiting.
        var (looks, waiting) = (0, new TaskCompletionSource());
        var submitting = office
            .Another(next => Task.FromResult(next == "list leases/" && ++looks == 2 && waiting.TrySetResult()))
            .SubmitAsync(new Submission(Towns.Input([1, 2])));
        await Task.WhenAny(waiting.Task, submitting);
        pause.Resume();
        await pruning;

        Assert.Equal(new[] { 1, 2 }, await office.ScoresOfAsync(await office.FinishAsync(await submitting)));
        Assert.Empty(office.Blobs("leases"));
    }

    [Theory]
    [InlineData("write costs/", 0)]
    [InlineData("write runs/", 1)]
    public async Task A_submission_that_was_taken_for_dead_says_so_rather_than_leave_a_broken_run(string step, int failedRuns)
    {
        await using var office = new Office();
        var pause = new Pause(step);
        var stalled = office.Another(next =>
            next.StartsWith("write leases/", StringComparison.Ordinal) && office.Blobs("leases").Count > 0
                ? throw new TimeoutException()
                : pause.Hook(next)
        );
        var submitting = stalled.SubmitAsync(new Submission(Towns.Input([1])));
        await pause.Reached;
        office.AgeLeases();

        await office.Client.PruneAsync(Everything);
        pause.Resume();

        Assert.Contains("Submit it again", (await Assert.ThrowsAsync<StoreException>(() => submitting)).Message);
        Assert.Equal(Enumerable.Repeat(RunState.Failed, failedRuns), (await office.RunsAsync()).Select(run => run.State));
        Assert.Equal(failedRuns, (await office.Client.PruneAsync(new() { KeepLast = 1 })).Kept.Count);
    }

    [Fact]
    public async Task A_correction_that_was_taken_for_dead_can_be_repeated_under_its_key()
    {
        await using var office = new Office();
        await office.FinishAsync(await office.Client.SubmitAsync(new Submission(Towns.Input([1])) { Scorecard = "shops" }));
        var correction = new Correction { Actuals = Towns.Source(Towns.Actuals([8])), IdempotencyKey = "late" };
        var pause = new Pause("write requests/");
        var stalled = office.Another(next =>
            next.StartsWith("write leases/", StringComparison.Ordinal) && office.Blobs("leases").Count > 0
                ? throw new TimeoutException()
                : pause.Hook(next)
        );
        var correcting = stalled.Scorecards.CorrectAsync("shops", correction);
        await pause.Reached;
        office.AgeLeases();
        await office.Client.PruneAsync(Everything);
        pause.Resume();
        await Assert.ThrowsAsync<StoreException>(() => correcting);

        var repeated = await office.Client.Scorecards.CorrectAsync("shops", correction);
        var anew = await office.Client.Scorecards.CorrectAsync("shops", correction with { IdempotencyKey = "again" });

        Assert.Contains("Submit it again", repeated.Error);
        Assert.Equal(new[] { 8 }, await office.ScoresOfAsync(await office.FinishAsync(anew)));
    }

    [Theory]
    [InlineData("delete results/")]
    [InlineData("delete inputs/")]
    [InlineData("delete costs/")]
    public async Task The_delete_of_a_frozen_prune_does_no_harm_when_it_arrives_at_last(string step)
    {
        await using var office = new Office();
        await office.ScoreAsync(1, 2);
        var (pause, thawed) = (new Pause(step), new TaskCompletionSource());
        var pruning = office.Another(next => pause.IsReached ? thawed.Task : pause.Hook(next)).PruneAsync(Everything);
        await pause.Reached;
        office.AgeLeases();

        var run = await office.ScoreAsync(1, 2);
        pause.Resume();
        thawed.SetResult();
        await pruning;

        Assert.Equal(new[] { 1, 2 }, await office.ScoresOfAsync(run));
    }

    [Fact]
    public async Task Pruning_ends_though_some_submission_is_always_under_way()
    {
        await using var office = new Office();
        var old = await office.ScoreAsync(1, 2);
        var first = new Pause("write manifests/");
        var submissions = new List<Task<RunInfo>> { office.Another(first.Hook).SubmitAsync(new Submission(Towns.Input([3]))) };
        await first.Reached;

        // Each submission goes on only once the next has its lease.
        var pruning = office.Client.PruneAsync(Everything);
        var ahead = first;
        while (!pruning.IsCompleted && submissions.Count < 200)
        {
            var (leased, next) = (new Pause("list leases/"), new Pause("write manifests/"));
            var submitter = office.Another(step => Task.WhenAll(leased.Hook(step), next.Hook(step)));
            submissions.Add(submitter.SubmitAsync(new Submission(Towns.Input([3]))));
            await leased.Reached;
            leased.Resume();
            ahead.Resume();
            await (ahead = next).Reached;
        }

        Assert.True(pruning.IsCompleted);
        ahead.Resume();
        Assert.Contains(old.Id, (await pruning).Removed.Select(run => run.Id));
        Assert.Equal(new[] { 3 }, await office.ScoresOfAsync(await office.FinishAsync((await Task.WhenAll(submissions))[^1])));
    }

    [Fact]
    public async Task A_prune_that_waits_for_a_long_submission_lets_short_ones_pass()
    {
        await using var office = new Office();
        await office.ScoreAsync(1, 2);
        var (pause, waiting) = (new Pause("write manifests/"), new TaskCompletionSource());
        var slow = office.Another(pause.Hook).SubmitAsync(new Submission(Towns.Input([3])));
        await pause.Reached;
        var pruning = office.Client.PruneAsync(Everything with { Waiting = () => waiting.TrySetResult() });
        await waiting.Task;

        var quick = await office.ScoreAsync(4).WaitAsync(Eventually.Limit);

        Assert.False(pruning.IsCompleted);
        pause.Resume();
        await Task.WhenAll(slow, pruning);
        Assert.Equal(new[] { 4 }, await office.ScoresOfAsync(quick));
    }

    [Fact]
    public async Task A_submission_whose_lease_was_broken_does_not_wait_for_a_dead_prune()
    {
        await using var office = new Office();
        var pause = new Pause("list leases/");
        var submitting = office.Another(pause.Hook).SubmitAsync(new Submission(Towns.Input([1])));
        await pause.Reached;

        await new FolderBlobStore(office.Store).DeleteAsync($"leases/{Path.GetFileName(office.Blobs("leases").Single())}", default);
        office.Files.Write($"store/leases/prune-{Guid.NewGuid():n}", "");
        pause.Resume();

        Assert.Contains(
            "Submit it again",
            (await Assert.ThrowsAsync<StoreException>(() => submitting.WaitAsync(Eventually.Limit))).Message
        );
    }

    [Fact]
    public async Task A_retry_is_whole_when_its_first_attempt_died_while_a_prune_was_listing()
    {
        await using var office = new Office();
        var submission = new Submission(Towns.Input([1])) { IdempotencyKey = "night" };
        var pause = new Pause("list manifests/");
        var pruning = office.Another(pause.Hook).PruneAsync(Everything);
        await pause.Reached;

        var dying = office.Another(next =>
            next.StartsWith("write runs/", StringComparison.Ordinal) ? throw new IOException() : Task.CompletedTask
        );
        await Assert.ThrowsAsync<IOException>(() => dying.SubmitAsync(submission));
        pause.Resume();
        await pruning;

        Assert.Equal(new[] { 1 }, await office.ScoresOfAsync(await office.FinishAsync(await office.Client.SubmitAsync(submission))));
    }

    [Fact]
    public async Task A_slow_submission_keeps_its_lease_alive_for_five_small_operations_and_its_renewals()
    {
        await using var office = new Office();
        var (pause, operations) = (new Pause("write manifests/"), new ConcurrentQueue<string>());
        var submitting = office.Another(Note).SubmitAsync(new Submission(Towns.Input([1])));
        await pause.Reached;

        office.AgeLeases();
        await Eventually.TrueAsync("the lease is renewed", () =>
            DateTime.UtcNow - File.GetLastWriteTimeUtc(office.Blobs("leases").Single()) < TimeSpan.FromSeconds(10)
        );
        pause.Resume();
        await submitting;

        // A renewal is a read and a write, and the last one may be cut off between the two.
        var renewals = operations.Count(next => next.StartsWith("write", StringComparison.Ordinal)) - 1;
        Assert.InRange(operations.Count - (2 * renewals), 5, 6);

        Task Note(string next)
        {
            if (next.Contains("leases/", StringComparison.Ordinal))
            {
                operations.Enqueue(next);
            }

            return pause.Hook(next);
        }
    }

    [Fact]
    public async Task Pruning_that_dies_at_any_step_leaves_every_visible_run_whole_and_blocks_nobody()
    {
        await using var office = new Office();
        Death death;
        var steps = 0;
        do
        {
            await office.ScoreAsync(steps, 1);
            await office.ScoreAsync(steps, 2);
            death = new Death(changesAllowed: steps++);

            await Record.ExceptionAsync(() => office.Another(death.Hook).PruneAsync(new() { KeepLast = 1 }));

            office.AgeLeases();
            foreach (var run in await office.RunsAsync())
            {
                Assert.Equal(2, (await office.ScoresOfAsync(run)).Length);
            }

            await office.ScoreAsync(99, 99);
            await office.Client.PruneAsync(Everything);
            Assert.Equal(office.Blobs("leases"), office.Blobs());
        } while (death.HasCome);

        Assert.InRange(steps, 6, 20);
    }
}
