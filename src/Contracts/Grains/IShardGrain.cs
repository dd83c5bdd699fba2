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

/// <summary>One shard of one run.</summary>
[GenerateSerializer, Immutable]
internal sealed record ShardJob(RunId Run, ShardEntry Shard, string Costs, ScoreSettings Settings)
{
    /// <summary>The name of a completed run's result that is missing or damaged, and is to be written again.</summary>
    [Id(0)]
    public string? Repair { get; init; }

    public string GrainKey => Repair is null ? $"{Run}/{Shard.Input}" : $"repair/{Repair}";
}

/// <param name="Result">The name of the stored result.</param>
/// <param name="Solved">How many of the shard's cells this run solved. The rest were reused.</param>
/// <param name="Repaired">The blob, if it was found damaged and written again.</param>
[GenerateSerializer, Immutable]
internal sealed record ShardOutcome(string Result, int Solved, string? Repaired = null);
