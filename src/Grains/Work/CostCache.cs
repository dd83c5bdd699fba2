using GotEval.Scoring.Demand;
using GotEval.Storage;

namespace GotEval.Grains.Work;

/// <summary>The silo's cost matrices, so that they are built once and never travel in messages.</summary>
internal sealed class CostCache(ShardStore shards)
{
    private readonly RecentValues<string, RunCosts> _recent = new(capacity: 4, async name => new RunCosts(
        await shards.ReadGeographyAsync(name, CancellationToken.None)
    ));

    public Task<RunCosts> GetAsync(string name) => _recent.GetAsync(name);
}
