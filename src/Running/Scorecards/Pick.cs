using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scorecards;

namespace GotEval.Running.Scorecards;

/// <summary>The cells that one product is to have in one period. Any other that it had goes.</summary>
/// <param name="Take">Those that come from the run.</param>
/// <param name="Keep">Those that stay as they are.</param>
internal sealed record Pick(Series[] Take, Series[] Keep)
{
    /// <summary>Its actuals, if no model forecast it.</summary>
    public UnforecastProduct? Unforecast { get; init; }
}

/// <summary>What a run did to one period. Before and after are null where it had or has no scores.</summary>
internal sealed record PeriodChange(Period Period, PeriodEntry? Before, PeriodEntry? After)
{
    /// <summary>The rows of actuals that the products which it touched had before, and have now.</summary>
    public (long Before, long After) Rows { get; init; } = (Before?.Actuals.Rows ?? 0, After?.Actuals.Rows ?? 0);
}
