namespace GotEval.Contracts.Scores;

/// <summary>What some plans of one series add up to, in units of their actuals.</summary>
/// <param name="Series">The model and horizon.</param>
/// <param name="Locales">Each locale's sums.</param>
/// <param name="Lanes">The lanes from a surplus to a deficit, ascending. A chain of moves counts as one.</param>
/// <param name="Unowned">What is moved in circles, or costs something to stay, and so belongs to no locale.</param>
/// <param name="ByCell">How the locales' errors scatter from cell to cell.</param>
internal sealed record FlowSums(Series Series, LocaleSums[] Locales, LaneSums[] Lanes, LaneSums Unowned, Scatter ByCell)
{
    /// <summary>The period, if the plans are all of one. A silo sums them so.</summary>
    public Period? Period { get; init; }

    /// <summary>How the errors scatter from period to period. Null for the plans of one period.</summary>
    public Scatter? ByPeriod { get; init; }
}

/// <summary>A lane, numbered destination × locales + origin, with what it carries and what that costs.</summary>
internal readonly record struct LaneSums(long Lane, double Units, double Cost);

/// <summary>One locale's part in some plans. Results store it field by field.</summary>
/// <param name="Actual">Its actual demand.</param>
/// <param name="Surplus">The units forecast there that were wanted elsewhere.</param>
/// <param name="Deficit">The reverse.</param>
/// <param name="Chance">The surplus and deficit that chance alone would give a true forecast.</param>
/// <param name="SaleSizes">The size of a sale in each cell, times the locale's forecast and actual demand there.</param>
/// <param name="Unseen">The variance of the sales that were forecast in the cells where it had none.</param>
/// <param name="CostOfNoForecast">The cost that it bears in the cells where the forecast has no row for it.</param>
/// <param name="CostOfNoActual">The same where the actuals have none.</param>
internal record struct LocaleSums(
    double Actual,
    double Surplus,
    double Deficit,
    double Chance,
    double SaleSizes,
    double Unseen,
    double CostOfNoForecast,
    double CostOfNoActual
)
{
    public static LocaleSums operator +(LocaleSums a, LocaleSums b) =>
        new(
            a.Actual + b.Actual,
            a.Surplus + b.Surplus,
            a.Deficit + b.Deficit,
            a.Chance + b.Chance,
            a.SaleSizes + b.SaleSizes,
            a.Unseen + b.Unseen,
            a.CostOfNoForecast + b.CostOfNoForecast,
            a.CostOfNoActual + b.CostOfNoActual
        );
}
