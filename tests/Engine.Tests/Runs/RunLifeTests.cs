using GotEval.Grains.Work;
using GotEval.Scoring;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;

namespace GotEval.Engine.Tests;

public sealed class RunLifeTests
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    [Fact]
    public async Task A_cell_that_keeps_throwing_fails_alone_and_is_tried_again_by_the_next_run()
    {
        var throwsLeft = 3;
        await using var bench = new Workbench(
            WatchedSolver.Options(_ =>
            {
                if (throwsLeft-- > 0)
                {
                    throw new InvalidOperationException("out of luck");
                }
            }) with
            {
                Workers = 1,
            }
        );
        var input = bench.Input(new Catalogue(Products: 5, Periods: 1, Locales: 6));

        var first = await bench.ScoreAsync(input);
        var second = await bench.ReevaluateAsync(first, new Reevaluation());

        var failed = Assert.Single(await first.ReadSortedScoresAsync(new ScoreFilter { Status = CellStatus.Failed }));
        Assert.Equal(("out of luck", null), (failed.Reason, failed.Got));
        Assert.Equal((5, 4), (first.Models[0].Cells, first.Models[0].Scored));
        Assert.Equal((1, 4, 5), (second.Info.Solved, second.Info.Reused, second.Models[0].Scored));
    }

    [Fact]
    public async Task A_cell_that_throws_once_is_scored()
    {
        var solves = 0;
        await using var bench = new Workbench(WatchedSolver.Options(_ => ArgumentOutOfRangeException.ThrowIfEqual(++solves, 1)));

        var results = await bench.ScoreAsync(bench.Input("p,1,a,1", "p,1,b,1"));

        Assert.Equal((2, 100), (solves, results.Models[0].GotWeighted));
    }

    [Fact]
    public async Task A_solve_that_outlasts_the_call_timeout_runs_once_and_succeeds()
    {
        var (timeout, solves) = (TimeSpan.FromSeconds(2), 0);
        var options = WatchedSolver.Options(_ =>
        {
            Interlocked.Increment(ref solves);
            Thread.Sleep(2.5 * timeout);
        });
        await using var bench = new Workbench(options with { PollWait = timeout / 10 }, silo =>
            silo.Services.Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = timeout)
        );

        var results = await bench.ScoreAsync(bench.Input("p,1,a,1", "p,1,b,1"));

        Assert.Equal((1, 100), (solves, results.Models[0].GotWeighted));
    }

    [Fact]
    public async Task Cancelling_stops_the_solver_and_leaves_no_results()
    {
        var stall = new Stall(after: 0);
        await using var bench = new Workbench(stall.Options);
        var run = await bench.Client.SubmitAsync(new Submission(bench.Input("p,1,a,1", "p,1,b,1")));
        var waiting = bench.Client.WaitAsync(run.Id);
        await stall.Reached.WaitAsync(Limit);

        await bench.Client.CancelAsync(run.Id);

        await stall.Released.WaitAsync(Limit);
        Assert.Equal(RunState.Cancelled, (await waiting.WaitAsync(Limit)).State);
        await Assert.ThrowsAsync<ConflictException>(() => bench.Client.OpenAsync(run.Id));
        await Assert.ThrowsAsync<NotFoundException>(() => bench.Client.ResolveAsync("latest"));
    }

    [Fact]
    public async Task A_run_resumes_on_a_new_silo_without_solving_finished_shards()
    {
        var catalogue = new Catalogue(Products: 1, Periods: 300, Locales: 640);
        var stall = new Stall(after: 220);
        await using var bench = new Workbench(stall.Options with { ShardsPerSilo = 1 });
        var run = await bench.Client.SubmitAsync(new Submission(bench.Input(catalogue)));
        await stall.Reached.WaitAsync(Limit);
        var solves = 0;

        await bench.RestartAsync(WatchedSolver.Options(_ => Interlocked.Increment(ref solves)));
        var results = await bench.FinishAsync(run);

        Assert.InRange(solves, catalogue.Cells - 220, catalogue.Cells - 1);
        Assert.Equal((catalogue.Cells, catalogue.Cells), (results.Info.Solved, results.Models[0].Scored));
    }

    /// <summary>Lets some solves through, then holds the rest until they are cancelled.</summary>
    private sealed class Stall(int after)
    {
        private readonly TaskCompletionSource _reached = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private readonly TaskCompletionSource _released = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private int _solves;

        public Task Reached => _reached.Task;

        public Task Released => _released.Task;

        public EngineOptions Options =>
            WatchedSolver.Options(cancellationToken =>
            {
                if (Interlocked.Increment(ref _solves) > after)
                {
                    _reached.TrySetResult();
                    cancellationToken.WaitHandle.WaitOne();
                    _released.TrySetResult();
                    cancellationToken.ThrowIfCancellationRequested();
                }
            });
    }
}
