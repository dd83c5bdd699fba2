using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scores;
using Orleans.Concurrency;

namespace GotEval.Contracts.Grains;

/// <summary>Solves the cells of a product and period, or of several neighbouring ones, on the silo of the shard that asks.</summary>
internal interface IProductPeriodGrain : IGrainWithStringKey
{
    /// <summary>
    /// A result for each of the shard's cells that is named. The call never leaves its silo, so it may last as long as the solves do.
    /// </summary>
    [ResponseTimeout("7.00:00:00")]
    Task<SolvedCells> Solve(DemandShard shard, Immutable<int[]> cells, ShardJob job, CancellationToken cancellationToken);
}
