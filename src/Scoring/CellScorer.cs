using System.Numerics.Tensors;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Scoring.Demand;
using GotEval.Scoring.Measuring;
using GotEval.Solvers;

namespace GotEval.Scoring;

/// <summary>Scores a batch of cells on one thread, into the lines of a table. The table is whole after <see cref="Finish"/>.</summary>
internal sealed class CellScorer
{
    private const int Attempts = 3;

    private readonly SolverSet _solvers;
    private readonly RunMeasures _measures;
    private readonly SolvedCell _cell;
    private readonly Lazy<List<(IBatchStep Step, Range Part)>> _steps;

    public CellScorer(SolverSet solvers, RunCosts costs, RunMeasures measures, CancellationToken cancellationToken)
    {
        (_solvers, _measures) = (solvers, measures);
        _cell = new SolvedCell(solvers.Named, new CellDemand(), costs, measures.Settings, cancellationToken);
        _steps = new(() => measures.StartBatch(costs), isThreadSafe: false);
    }

    /// <summary>The plan of the cell that was scored last.</summary>
    public PlanLanes Plan { get; } = new();

    /// <summary>Throws only on cancellation: a cell whose solver keeps throwing is <see cref="CellStatus.Failed"/>.</summary>
    public void Score(DemandShard shard, int cell, ScoreTable table, int line)
    {
        var row = Load(shard, cell, table, line);
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                _cell.Solve(table.Keys[line]);
                Keep(_cell.Solution?.Plan);
                _measures.FromSolver(_cell, row);
                Close(table, line, _cell.Status);
                return;
            }
            catch (Exception error)
            {
                _solvers.Discard();
                _cell.Cancellation.ThrowIfCancellationRequested();
                _measures.FromDemand(_cell.Demand, row);
                if (attempt == Attempts)
                {
                    Keep(null);
                    (table.Statuses[line], table.Reasons[line]) = (CellStatus.Failed, error.Message);
                    return;
                }
            }
        }
    }

    /// <summary>Takes what a solver found for the same cell under an earlier release, and works out the rest afresh.</summary>
    public void Adopt(DemandShard shard, int cell, ScoreLine earlier, ScoreTable table, int line)
    {
        var row = Load(shard, cell, table, line);
        for (var figure = 0; figure < row.Length; figure++)
        {
            row[figure] = double.IsNaN(row[figure]) ? earlier.Figures[table.Names[figure]] ?? double.NaN : row[figure];
        }

        Close(table, line, earlier.Status);
    }

    /// <summary>Gives up on a cell without calling its solver.</summary>
    public void Fail(DemandShard shard, int cell, string reason, ScoreTable table, int line)
    {
        Load(shard, cell, table, line);
        (table.Statuses[line], table.Reasons[line]) = (CellStatus.Failed, reason);
    }

    public void Finish()
    {
        if (_steps.IsValueCreated)
        {
            _steps.Value.ForEach(one => one.Step.Finish());
        }
    }

    private Span<double> Load(DemandShard shard, int cell, ScoreTable table, int line)
    {
        _cell.Cancellation.ThrowIfCancellationRequested();
        _cell.Demand.Load(shard, cell, _cell.Costs.Geography, _measures.Settings);
        if (_cell.Costs.Kept is { } kept)
        {
            _cell.Demand.Keep(kept);
        }

        _measures.FromDemand(_cell.Demand, table.RowOf(line).Span);
        table.Keys[line] = shard.KeyOf(cell);
        return table.RowOf(line).Span;
    }

    private void Close(ScoreTable table, int line, CellStatus status)
    {
        table.Statuses[line] = status;
        if (status == CellStatus.Scored)
        {
            foreach (var (step, part) in _steps.Value)
            {
                step.Add(_cell.Demand, table.RowOf(line)[part]);
            }
        }
    }

    private void Keep(TransportPlan? plan)
    {
        Plan.Reset(plan?.Count ?? 0);
        if (plan is not null)
        {
            plan.Share.CopyTo(Plan.Share);
            TensorPrimitives.ConvertTruncating(plan.From, Plan.From);
            TensorPrimitives.ConvertTruncating(plan.To, Plan.To);
        }

        for (var lane = 0; _cell.Costs.Kept is { } kept && lane < Plan.From.Length; lane++)
        {
            (Plan.From[lane], Plan.To[lane]) = ((ushort)kept[Plan.From[lane]], (ushort)kept[Plan.To[lane]]);
        }
    }
}
