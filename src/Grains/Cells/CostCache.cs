using GotEval.Contracts.Places;
using GotEval.Solvers;
using GotEval.Storage;

namespace GotEval.Grains.Cells;

/// <summary>The silo's cost matrices, so that they are built once and never travel in messages.</summary>
internal sealed class CostCache(ShardStore shards)
{
    private readonly RecentValues<string, RunCosts> _recent = new(capacity: 4, async name => new RunCosts(
        (await shards.ReadGeographyAsync(name, CancellationToken.None)).ToCostMatrix()
    ));

    public Task<RunCosts> GetAsync(string name) => _recent.GetAsync(name);
}

/// <summary>A run's cost matrix, and the one derived from it for unequal totals.</summary>
internal sealed class RunCosts(CostMatrix matrix)
{
    private readonly Lazy<CostMatrix> _withDepot = new(() => TotalCost.AddDepot(matrix));

    public CostMatrix Matrix => matrix;

    public CostMatrix WithDepot => _withDepot.Value;
}
