using GotEval.Contracts.Runs;
using Orleans.Concurrency;

namespace GotEval.Contracts.Grains;

/// <summary>Turns one shard's stored input into its stored result.</summary>
internal interface IShardGrain : IGrainWithStringKey
{
    /// <summary>
    /// Starts the job unless it is under way. Replies with its outcome, or with null after a few seconds, so no call nears its timeout.
    /// </summary>
    Task<ShardOutcome?> Advance(ShardJob job);

    /// <summary>Stops work that nobody waits for any more.</summary>
    [OneWay]
    Task Abandon();
}
