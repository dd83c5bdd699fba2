using GotEval.Contracts.Grains;
using GotEval.Contracts.Runs;

namespace GotEval.Running.Runs;

/// <summary>The caller's half of the shard grain's polling protocol.</summary>
internal static class ShardGrainCalls
{
    public static async Task<ShardOutcome> RunShardAsync(this IGrainFactory grains, ShardJob job, CancellationToken cancellationToken)
    {
        var shard = grains.GetGrain<IShardGrain>(job.GrainKey);
        while (true)
        {
            if (await shard.Advance(job).WaitAsync(cancellationToken).ConfigureAwait(false) is { } outcome)
            {
                return outcome;
            }

            // Only a grain that has lost the work looks at the job again.
            job = job with { IsSuspect = true };
        }
    }
}
