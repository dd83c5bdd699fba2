using GotEval.Contracts;

namespace GotEval.Client;

/// <summary>The scores to remove from a scorecard. With no model and no range, the whole scorecard goes.</summary>
public sealed record ForgetOptions
{
    /// <summary>Only this model's, at all its horizons.</summary>
    public string? Model { get; init; }

    /// <summary>The first period, as a user would type it. It need not exist.</summary>
    public string? From { get; init; }

    /// <summary>The last period. <c>2025-03</c> stands for all of March.</summary>
    public string? To { get; init; }

    /// <summary>Only says what would go.</summary>
    public bool DryRun { get; init; }
}

/// <summary>The scores that were removed from a scorecard, or would be.</summary>
/// <param name="Periods">Their periods, in order of time.</param>
/// <param name="Cells">How many cells they are.</param>
public sealed record ForgetResult(IReadOnlyList<Period> Periods, long Cells);
