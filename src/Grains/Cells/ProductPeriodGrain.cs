using GotEval.Contracts.Demand;
using GotEval.Contracts.Grains;
using GotEval.Contracts.Runs;
using GotEval.Grains.Placement;
using GotEval.Grains.Work;
using Orleans.Concurrency;

namespace GotEval.Grains.Cells;

/// <inheritdoc cref="IProductPeriodGrain"/>
[BesideCaller, Reentrant]
internal sealed class ProductPeriodGrain(CostCache costs, SolverPool solvers) : Grain, IProductPeriodGrain
{
    public async Task<SolvedCells> Solve(ProductPeriod demand, ShardJob job, CancellationToken cancellationToken)
    {
        try
        {
            return await solvers.ScoreAsync(demand, await costs.GetAsync(job.Costs), job.Settings, cancellationToken);
        }
        finally
        {
            DeactivateOnIdle();
        }
    }
}
