using System.Collections.Concurrent;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Grains;
using GotEval.Contracts.Scores;
using GotEval.Grains.Work;
using GotEval.Scoring;
using GotEval.Scoring.Demand;

namespace GotEval.Grains.Cells;

/// <summary>Solves on threads of its own. The thread pool stays free for Orleans, so a saturated silo still answers probes.</summary>
internal sealed class SolverPool : IDisposable
{
    private readonly BlockingCollection<Ticket> _queue = [];

    private readonly MeasureList _measures;

    public SolverPool(EngineOptions options)
    {
        _measures = options.Measures;
        for (var worker = 0; worker < options.Workers; worker++)
        {
            new Thread(() => Work(new CellScorer(options.CreateSolver))) { IsBackground = true, Name = "GotEval solver" }.Start();
        }
    }

    /// <summary>Scores each forecast. They are queued singly, so that one product with many models uses every core.</summary>
    public Task<SolvedCells> ScoreAsync(ProductPeriod demand, RunCosts costs, ScoreSettings settings, CancellationToken cancellationToken)
    {
        var batch = new Batch(demand, costs, _measures.For(settings), cancellationToken);
        for (var index = 0; index < demand.Forecasts.Length; index++)
        {
            _queue.Add(new Ticket(batch, index), CancellationToken.None);
        }

        return batch.Task;
    }

    public void Dispose() => _queue.CompleteAdding();

    private void Work(CellScorer scorer)
    {
        foreach (var (batch, index) in _queue.GetConsumingEnumerable())
        {
            batch.Score(index, scorer);
        }
    }

    private readonly record struct Ticket(Batch Batch, int Index);

    private sealed class Batch(ProductPeriod demand, RunCosts costs, RunMeasures measures, CancellationToken cancellationToken)
        : TaskCompletionSource<SolvedCells>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        private readonly SolvedCells _cells = new(new CellScore[demand.Forecasts.Length], new PackedPlan[demand.Forecasts.Length]);
        private int _done;

        public void Score(int index, CellScorer scorer)
        {
            try
            {
                cancellationToken.ThrowIfCancellationRequested();
                var (series, forecast) = demand.Forecasts[index];
                var cell = new Cell(new CellKey(series, demand.Key.Product, demand.Key.Period), forecast, demand.Actuals, costs, measures);
                (_cells.Scores[index], _cells.Plans[index]) = scorer.Score(cell, cancellationToken);
                if (Interlocked.Increment(ref _done) == _cells.Scores.Length)
                {
                    TrySetResult(_cells);
                }
            }
            catch (Exception error)
            {
                TrySetException(error);
            }
        }
    }
}
