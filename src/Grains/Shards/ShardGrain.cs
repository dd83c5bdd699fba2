using GotEval.Contracts.Grains;
using GotEval.Contracts.Runs;
using GotEval.Grains.Work;
using Orleans.Concurrency;
using Orleans.Placement;

namespace GotEval.Grains.Shards;

/// <inheritdoc cref="IShardGrain"/>
/// <remarks>Random placement follows the dispatcher's hint while that silo lives.</remarks>
[Reentrant, RandomPlacement]
internal sealed class ShardGrain(ShardExecutor executor, EngineOptions options, WorkUnderWay all) : Grain, IShardGrain, IDisposable
{
    private readonly BackgroundWork<ShardOutcome> _work = new(all);

    public async Task<ShardOutcome?> Advance(ShardJob job)
    {
        if (await _work.AdvanceAsync(stop => executor.ExecuteAsync(job, stop), options.PollWait) is not { } ended)
        {
            return null;
        }

        DeactivateOnIdle();
        return await ended;
    }

    public Task Abandon()
    {
        _work.Stop();
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    public void Dispose() => _work.Dispose();
}
