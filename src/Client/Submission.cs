using GotEval.Contracts;
using GotEval.Input;
using GotEval.Running.Submitting;

namespace GotEval.Client;

/// <summary>A request to score forecasts.</summary>
/// <param name="Input">The tables, and how to read them.</param>
public sealed record Submission(InputSet Input)
{
    /// <summary>How to score.</summary>
    public ScoreSettings Settings { get; init; } = new();

    /// <summary>An earlier run whose unchanged cells are reused one by one. Without it, only whole unchanged shards are.</summary>
    public RunId? ReuseFrom { get; init; }

    /// <summary>Sets <see cref="RunInfo.ThresholdCrossed"/> when a period's weighted score is above this.</summary>
    public double? FailAbove { get; init; }

    /// <summary>
    /// Makes a retry safe: the same request under the same key returns the first one's run, for as long as that run is kept.
    /// </summary>
    public string? IdempotencyKey { get; init; }

    /// <summary>Sees the models and horizons before the run is made, and throws to refuse it.</summary>
    internal Action<IReadOnlyList<Series>>? CheckSeries { get; init; }

    internal RunRequest ToRequest() =>
        new(Input, Settings)
        {
            FailAbove = FailAbove,
            Key = RunKey.OfRequest(IdempotencyKey),
            CheckSeries = CheckSeries,
        };
}
