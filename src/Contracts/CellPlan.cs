namespace GotEval.Contracts;

/// <summary>How one cell's forecast is moved onto its actuals.</summary>
/// <param name="Score">The cell's score.</param>
/// <param name="Lanes">The lanes in use, by origin and then destination. Empty when the cell has no plan.</param>
public sealed record CellPlan(CellScore Score, IReadOnlyList<PlanLane> Lanes);

/// <summary>Demand moved from where it was forecast to where it occurred.</summary>
/// <param name="From">The forecast locale.</param>
/// <param name="To">The actual locale.</param>
/// <param name="Share">The share of all demand on this lane.</param>
/// <param name="Units">The share times the actual total.</param>
/// <param name="Cost">The cost of moving one unit along the lane, with any charge for being early or late.</param>
public sealed record PlanLane(string From, string To, double Share, double Units, double Cost)
{
    /// <summary>The period for which it was forecast. Null unless the run has early and late costs.</summary>
    public Period? FromPeriod { get; init; }

    /// <summary>The period in which it occurred.</summary>
    public Period? ToPeriod { get; init; }
}
