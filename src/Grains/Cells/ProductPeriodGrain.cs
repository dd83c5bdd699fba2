using GotEval.Contracts.Demand;
using GotEval.Contracts.Grains;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scores;
using GotEval.Grains.Placement;
using GotEval.Grains.Work;
using Orleans.Concurrency;

namespace GotEval.Grains.Cells;

/// <inheritdoc cref="IProductPeriodGrain"/>
[BesideCaller, Reentrant]
internal sealed class ProductPeriodGrain(CostCache costs, SolverPool solvers) : Grain, IProductPeriodGrain
{
    public async Task<SolvedCells> Solve(DemandShard shard, Immutable<int[]> cells, ShardJob job, CancellationToken cancellationToken)
    {
        try
        {
            return await solvers.ScoreAsync(shard, cells.Value, await costs.GetAsync(job.Costs), job, cancellationToken);
        }
        finally
        {
            DeactivateOnIdle();
        }
    }
}
