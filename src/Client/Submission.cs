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

    /// <summary>The scorecard that the run feeds. It is made if there is none of that name.</summary>
    public string? Scorecard { get; init; }

    /// <summary>An earlier run whose unchanged cells are reused one by one. Without it, one of the last few runs serves.</summary>
    public RunId? ReuseFrom { get; init; }

    /// <summary>Sets <see cref="RunInfo.ThresholdCrossed"/> when a period's weighted score is above this.</summary>
    public double? FailAbove
    {
        get => Terms.FailAbove;
        init => Terms = Terms with { FailAbove = value };
    }

    /// <inheritdoc cref="RunInfo.FailCoverage"/>
    public double? FailCoverage
    {
        get => Terms.FailCoverage;
        init => Terms = Terms with { FailCoverage = value };
    }

    /// <inheritdoc cref="RunInfo.CoverageOf"/>
    public CoverageBasis? CoverageOf
    {
        get => Terms.CoverageOf;
        init => Terms = Terms with { CoverageOf = value };
    }

    /// <inheritdoc cref="RunInfo.FailModels"/>
    public IReadOnlyList<string> FailModels
    {
        get => Terms.FailModels;
        init => Terms = Terms with { FailModels = value };
    }

    /// <inheritdoc cref="RunInfo.RankBy"/>
    public RankMeasure? RankBy
    {
        get => Terms.RankBy;
        init => Terms = Terms with { RankBy = value };
    }

    /// <inheritdoc cref="RunInfo.GroupBy"/>
    public string? GroupBy
    {
        get => Terms.GroupBy;
        init => Terms = Terms with { GroupBy = value };
    }

    /// <summary>
    /// Makes a retry safe: the same request under the same key returns the first one's run, for as long as that run is kept.
    /// </summary>
    public string? IdempotencyKey { get; init; }

    /// <summary>Sees the models and horizons before the run is made, and throws to refuse it.</summary>
    internal Action<IReadOnlyList<Series>>? CheckSeries { get; init; }

    internal RunRequest ToRequest() =>
        new(Input, Settings)
        {
            Terms = Terms,
            Scorecard = Scorecard,
            Key = RunKey.OfRequest(IdempotencyKey),
            CheckSeries = CheckSeries,
        };

    internal RunTerms Terms { get; init; } = RunTerms.None;
}
