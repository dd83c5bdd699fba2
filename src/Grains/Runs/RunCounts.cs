using GotEval.Contracts.Runs;

namespace GotEval.Grains.Runs;

/// <summary>The cells of a run's finished shards. Each shard is counted once, by the dispatcher, as the run goes.</summary>
internal sealed class RunCounts
{
    private long _solved;
    private long _reused;

    public long Solved => Interlocked.Read(ref _solved);

    public long Reused => Interlocked.Read(ref _reused);

    public void Add(ShardEntry shard, ShardOutcome outcome)
    {
        Interlocked.Add(ref _solved, outcome.Solved);
        Interlocked.Add(ref _reused, shard.Cells - outcome.Solved);
    }
}
