using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scores;
using GotEval.Grains.Work;
using GotEval.Scoring;
using GotEval.Scoring.Demand;
using GotEval.Storage.Formats;

namespace GotEval.Grains.Cells;

/// <summary>Solves on threads of its own. The thread pool stays free for Orleans, so a saturated silo still answers probes.</summary>
internal sealed class SolverPool : IDisposable
{
    private readonly TurnQueue<RunId, Batch> _queue = new();
    private readonly MeasureList _measures;

    public SolverPool(EngineOptions options)
    {
        _measures = options.Measures;
        for (var worker = 0; worker < options.Workers; worker++)
        {
            new Thread(() => Work(new SolverSet(options.CreateSolver))) { IsBackground = true, Name = "GotEval solver" }.Start();
        }
    }

    /// <summary>Scores some of a shard's cells, one after another on one thread. Runs take turns.</summary>
    public Task<SolvedCells> ScoreAsync(DemandShard shard, int[] cells, RunCosts costs, ShardJob job, CancellationToken cancellationToken)
    {
        var batch = new Batch(shard, cells, costs, _measures.For(job.Settings), cancellationToken);
        _queue.Add(job.Run, batch);
        return batch.Task;
    }

    public void Dispose() => _queue.Close();

    private void Work(SolverSet solvers)
    {
        var plans = new PlanWriter();
        while (_queue.Take() is { } batch)
        {
            try
            {
                batch.SetResult(batch.Score(solvers, plans));
            }
            catch (Exception error)
            {
                batch.SetException(error);
            }
        }
    }

    private sealed class Batch(DemandShard shard, int[] cells, RunCosts costs, RunMeasures measures, CancellationToken cancellationToken)
        : TaskCompletionSource<SolvedCells>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public SolvedCells Score(SolverSet solvers, PlanWriter plans)
        {
            var (scorer, table) = (
                new CellScorer(solvers, costs.For(shard), measures, cancellationToken),
                ScoreTable.Empty(measures.Stored, cells.Length)
            );
            plans.Begin(costs.Geography.Places);
            for (var line = 0; line < cells.Length; line++)
            {
                scorer.Score(shard, cells[line], table, line);
                plans.Add(scorer.Plan, shard, cells[line]);
            }

            scorer.Finish();
            return new SolvedCells(table, plans.End());
        }
    }
}
