using GotEval.Contracts;
using GotEval.Input;
using GotEval.Running.Submitting;

namespace GotEval.Client;

/// <summary>What a re-evaluation changes. A corrected row replaces the row with its key, and a new key is added.</summary>
/// <remarks>Whatever is left out stays as the parent has it.</remarks>
public sealed record Reevaluation
{
    /// <summary>Corrected or late forecasts.</summary>
    public IReadOnlyList<InputSource> Forecasts { get; init; } = [];

    /// <summary>Corrected or late actuals.</summary>
    public IReadOnlyList<InputSource> Actuals { get; init; } = [];

    /// <summary>Corrections that hold both forecasts and actuals.</summary>
    public IReadOnlyList<InputSource> Data { get; init; } = [];

    /// <summary>Weights and groups of products, in place of the parent's.</summary>
    public IReadOnlyList<InputSource> ProductTable { get; init; } = [];

    /// <summary>How to read the corrections. Null reads them as the parent's files were read.</summary>
    public InputOptions? InputOptions { get; init; }

    /// <summary>How to score. Null keeps the parent's settings.</summary>
    public ScoreSettings? Settings { get; init; }

    /// <summary>The limit on each period's weighted score. Null keeps the parent's.</summary>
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

    /// <inheritdoc cref="Submission.IdempotencyKey"/>
    public string? IdempotencyKey { get; init; }

    /// <summary>Products to solve again even if unchanged: in <see cref="Periods"/>, or in all periods if that is empty.</summary>
    public IReadOnlyList<string> Products { get; init; } = [];

    /// <summary>Periods to solve again even if unchanged: for <see cref="Products"/>, or for all products if that is empty.</summary>
    public IReadOnlyList<string> Periods { get; init; } = [];

    /// <inheritdoc cref="Submission.CheckSeries"/>
    internal Action<IReadOnlyList<Series>>? CheckSeries { get; init; }

    /// <summary>The request, with whatever is left out taken from the parent.</summary>
    internal RunRequest Over(RunInfo parent) =>
        new(
            new InputSet
            {
                Forecasts = Forecasts,
                Actuals = Actuals,
                Data = Data,
                ProductTable = ProductTable,
                Options = InputOptions ?? parent.InputOptions,
            },
            Settings ?? parent.Settings
        )
        {
            Terms = Terms.Over(parent.Terms),
            Key = RunKey.OfRequest(IdempotencyKey),
            CheckSeries = CheckSeries,
        };

    internal RunTerms Terms { get; init; } = RunTerms.None;
}
