using GotEval.Contracts;
using GotEval.Input;

namespace GotEval.Client;

/// <summary>A request to score forecasts.</summary>
/// <param name="Input">The tables, and how to read them.</param>
public sealed record Submission(InputSet Input)
{
    /// <summary>How to score.</summary>
    public ScoreSettings Settings { get; init; } = new();

    /// <summary>An earlier run whose unchanged cells are reused one by one. Without it, only whole unchanged shards are.</summary>
    public RunId? ReuseFrom { get; init; }
}
