using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scores;

namespace GotEval.Contracts.Grains;

/// <summary>Solves the cells of one product and period, on the silo of the shard that asks.</summary>
internal interface IProductPeriodGrain : IGrainWithStringKey
{
    /// <summary>A result for each forecast, in order. The call never leaves its silo, so it may last as long as the solves do.</summary>
    [ResponseTimeout("7.00:00:00")]
    Task<SolvedCells> Solve(ProductPeriod demand, ShardJob job, CancellationToken cancellationToken);
}

[GenerateSerializer, Immutable]
internal sealed record SolvedCells(CellScore[] Scores, PackedPlan[] Plans);
