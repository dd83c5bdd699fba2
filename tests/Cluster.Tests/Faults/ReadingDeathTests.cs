using GotEval.Contracts.Reading;

namespace GotEval.Cluster.Tests;

public sealed class ReadingDeathTests(SharedStorage shared)
{
    [Theory]
    [InlineData("-piece-")]
    [InlineData("/inputs/")]
    public async Task A_submission_survives_kill_9_of_a_silo_that_is_reading_for_it(string heldWrites)
    {
        await using var cluster = await TestCluster.CreateAsync(shared);
        await using var servers = new LocalServers();
        var submission = servers.Submission(new Catalogue(Products: 60, Periods: 3, Locales: 20));
        var silos = await cluster.StartSilosAsync(2, "--probe-seconds", "1");
        var (held, released) = (0, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        cluster.Storage.Answer = async http =>
        {
            if (http.Request.Method == "PUT" && http.Request.Path.Value!.Contains(heldWrites, StringComparison.Ordinal))
            {
                Interlocked.Increment(ref held);
                await released.Task.WaitAsync(http.RequestAborted);
            }

            return false;
        };

        // This client goes past the proxy, so whatever is held is a silo's.
        var client = cluster.Direct;
        client.Backend.Sizes = ReadSizes.Usual with
        {
            PieceBytes = 9000,
            BatchRows = 500,
            BlockRows = 20,
            LeastBytes = 0,
            ShardWork = 2000,
        };
        var submitting = client.SubmitAsync(submission);
        await Eventually.TrueAsync("the silos are stuck on their writes", () => Volatile.Read(ref held) >= 2 || submitting.IsCompleted);
        Assert.False(submitting.IsCompleted);
        silos[1].Kill();
        released.SetResult();
        var disturbed = await client.WaitAsync((await submitting.WaitAsync(Eventually.Limit)).Id);
        var clean = await client.WaitAsync((await client.SubmitAsync(submission)).Id);

        // Shards and results are named by their content, so only the same rows leave nothing to solve.
        Assert.Equal((RunState.Completed, 180, 0, 180), (disturbed.State, disturbed.Solved, clean.Solved, clean.Reused));
    }
}
