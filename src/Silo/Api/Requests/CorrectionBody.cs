using GotEval.Contracts;

namespace GotEval.Silo.Api.Requests;

/// <summary>Rows that replace a scorecard's rows with the same keys. The tables are paths in the inbox, or uploads in a form.</summary>
internal sealed record CorrectionBody
{
    /// <summary>Corrected or late forecasts.</summary>
    public IReadOnlyList<string> Forecasts { get; init; } = [];

    /// <summary>Corrected or late actuals.</summary>
    public IReadOnlyList<string> Actuals { get; init; } = [];

    /// <summary>Corrections that hold both forecasts and actuals.</summary>
    public IReadOnlyList<string> Data { get; init; } = [];

    /// <summary>How to read them. Whatever is left out is as the latest night's files were read.</summary>
    public InputOptions InputOptions { get; init; } = new();
}
