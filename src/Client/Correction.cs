using GotEval.Contracts;
using GotEval.Input;

namespace GotEval.Client;

/// <summary>Rows that replace a scorecard's rows with the same keys. Each holds until the source's own row for its key changes.</summary>
public sealed record Correction
{
    /// <summary>Corrected or late forecasts.</summary>
    public IReadOnlyList<InputSource> Forecasts { get; init; } = [];

    /// <summary>Corrected or late actuals.</summary>
    public IReadOnlyList<InputSource> Actuals { get; init; } = [];

    /// <summary>Corrections that hold both forecasts and actuals.</summary>
    public IReadOnlyList<InputSource> Data { get; init; } = [];

    /// <summary>How to read them. Null reads them as the latest night's files were read.</summary>
    public InputOptions? InputOptions { get; init; }

    /// <inheritdoc cref="Submission.IdempotencyKey"/>
    public string? IdempotencyKey { get; init; }
}
