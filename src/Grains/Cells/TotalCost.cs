using GotEval.Contracts;
using GotEval.Solvers;

namespace GotEval.Grains.Cells;

/// <summary>The least cost of moving raw quantities when the totals differ.</summary>
/// <remarks>
/// A depot, free to reach from everywhere, supplies a shortfall or takes a surplus. Exactly the difference
/// of the totals passes through it, so its charge is a constant that is added afterwards.
/// </remarks>
internal static class TotalCost
{
    public static CostMatrix AddDepot(CostMatrix costs)
    {
        var size = costs.Rows + 1;
        var entries = new double[size * size];
        for (var from = 0; from < costs.Rows; from++)
        {
            for (var to = 0; to < costs.Columns; to++)
            {
                entries[(from * size) + to] = costs[from, to];
            }
        }

        return CostMatrix.FromValues(size, size, entries);
    }

    /// <returns>Null when forbidden lanes leave no plan.</returns>
    public static double? Of(
        CellDemand demand,
        RunCosts costs,
        ScoreSettings settings,
        ITransportSolver exact,
        CancellationToken cancellationToken
    )
    {
        var shortfall = Math.Max(0, demand.ActualTotal - demand.ForecastTotal);
        var surplus = Math.Max(0, demand.ForecastTotal - demand.ActualTotal);
        var charge = (shortfall * (settings.ShortfallCost ?? 0)) + (surplus * (settings.SurplusCost ?? 0));
        if (demand.ForecastTotal == 0 || demand.ActualTotal == 0)
        {
            return charge;
        }

        var problem = new TransportProblem(costs.WithDepot, [.. demand.Forecast, shortfall], [.. demand.Actual, surplus]);
        var solution = exact.Solve(problem, cancellationToken: cancellationToken);
        return solution.Status == SolveStatus.Optimal ? (solution.Emd * Math.Max(demand.ForecastTotal, demand.ActualTotal)) + charge : null;
    }
}
