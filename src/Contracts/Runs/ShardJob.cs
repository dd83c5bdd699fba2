namespace GotEval.Contracts.Runs;

/// <summary>One shard of one run.</summary>
[GenerateSerializer, Immutable]
internal sealed record ShardJob(RunId Run, ShardEntry Shard, string Costs, ScoreSettings Settings)
{
    /// <summary>The name of a completed run's result that is missing or damaged, and is to be written again.</summary>
    [Id(0)]
    public string? Repair { get; init; }

    /// <summary>Whether a silo may have died while it had this shard.</summary>
    [Id(1)]
    public bool IsSuspect { get; init; }

    public string GrainKey => Repair is null ? $"{Run}/{Shard.Input}" : $"repair/{Repair}";
}

/// <param name="Result">The name of the stored result.</param>
/// <param name="Solved">How many of the shard's cells this run solved. The rest were reused.</param>
/// <param name="Repaired">The blob, if it was found damaged and written again.</param>
[GenerateSerializer, Immutable]
internal sealed record ShardOutcome(string Result, int Solved, string? Repaired = null)
{
    /// <summary>Whether the result was there already.</summary>
    [Id(0)]
    public bool WasFound { get; init; }
}
