using GotEval.Storage.Blobs;

namespace GotEval.Engine.Tests;

public sealed class ResumeTests
{
    private static readonly Catalogue Five = new(Products: 5, Periods: 1, Locales: 6);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Only_the_failed_cell_of_a_stored_shard_is_solved_again(bool isSameRun)
    {
        var solves = 0;
        var options = WatchedSolver.Options(_ => ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(++solves, 3)) with { Workers = 1 };
        await using var bench = new Workbench(options);
        var input = bench.Input(Five);
        var first = await bench.ScoreAsync(input);
        Assert.Equal((4, 3 + 4), (first.Models[0].Scored, solves));
        await bench.RestartAsync(options);

        var second = isSameRun ? await bench.FinishAsync(await ReopenAsync(bench, first.Info)) : await bench.ScoreAsync(input);

        Assert.Equal((5, 3 + 4 + 1), (second.Models[0].Scored, solves));
        Assert.Equal(isSameRun ? (5, 0) : (1, 4), (second.Info.Solved, second.Info.Reused));
        Assert.Empty(Directory.GetFiles(Path.Combine(bench.Store, Layout.Attempts)));
    }

    [Fact]
    public async Task A_run_is_interrupted_as_soon_as_its_silo_has_gone_and_running_again_when_it_is_taken_up()
    {
        using var solving = new SemaphoreSlim(0);
        var stuck = WatchedSolver.Options(cancellationToken =>
        {
            solving.Release();
            cancellationToken.WaitHandle.WaitOne();
        }) with
        {
            Workers = 1,
        };
        await using var bench = new Workbench(stuck);
        var run = await bench.Client.SubmitAsync(new Submission(bench.Input(Five)));
        await solving.WaitAsync();
        Assert.Equal(RunState.Running, (await bench.Client.GetRunAsync(run.Id)).State);

        await bench.RestartAsync(stuck);
        Assert.Equal(RunState.Interrupted, (await bench.Client.ListRunsAsync().SingleAsync()).State);

        var waiting = bench.Client.WaitAsync(run.Id);
        await solving.WaitAsync();
        Assert.Equal(RunState.Running, (await bench.Client.GetRunAsync(run.Id)).State);
        await bench.Client.CancelAsync(run.Id);
        Assert.Equal(RunState.Cancelled, (await waiting).State);
    }

    /// <summary>As if its silo had died after the last shard.</summary>
    private static async Task<RunInfo> ReopenAsync(Workbench bench, RunInfo run)
    {
        File.Delete(Path.Combine(bench.Store, Layout.Runs + run.Id));
        File.Delete(Path.Combine(bench.Store, Layout.Summaries + run.Id));
        await new GotEval.Storage.RunStore(bench.Client.Backend.Blobs).MakeVisibleAsync(run with { State = RunState.Running }, default);
        return run;
    }
}
