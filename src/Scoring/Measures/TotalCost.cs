using GotEval.Contracts;
using GotEval.Scoring.Demand;
using GotEval.Scoring.Measuring;
using GotEval.Solvers;

namespace GotEval.Scoring.Measures;

/// <summary>The least cost of moving raw quantities when the totals differ.</summary>
/// <remarks>
/// A depot, free to reach from everywhere, supplies a shortfall or takes a surplus. Exactly the difference
/// of the totals passes through it, so its charge is a constant that is added afterwards.
/// </remarks>
internal sealed class TotalCost : Measure
{
    private const string Name = "total_cost";

    private static readonly SumRollup Uncosted = Rollup.Count("uncosted", cell => cell.HasActuals && Counted(cell) is null ? 1 : 0);

    public override IReadOnlyList<string> Stored => [Name];

    /// <summary>Zero forecasts and zero actuals count too, or forecasting nothing would be free.</summary>
    public override IReadOnlyList<Rollup> Rollups =>
        [Rollup.Sum(Name, Counted) with { Display = new("Total cost") { Without = Uncosted } }, Uncosted];

    public override IReadOnlyList<Setting> Settings =>
        [
            new(
                "--shortfall-cost",
                "COST",
                HelpFor("low"),
                settings => settings.ShortfallCost,
                (settings, cost) => settings with { ShortfallCost = cost }
            ),
            new(
                "--surplus-cost",
                "COST",
                HelpFor("high"),
                settings => settings.SurplusCost,
                (settings, cost) => settings with { SurplusCost = cost }
            ),
        ];

    public override int SpareLocales => 1;

    public override bool AppliesTo(ScoreSettings settings) => settings.ShortfallCost is not null || settings.SurplusCost is not null;

    public override void Check(ScoreSettings settings)
    {
        foreach (var charge in Settings)
        {
            charge.Require(settings, cost => cost >= 0, "a cost per unit, zero or more");
        }
    }

    public override void FromSolver(SolvedCell cell, Span<double> figures) =>
        figures[0] = cell.Status is CellStatus.NoActuals or CellStatus.UnknownForecast or CellStatus.UnknownActual ? double.NaN : Of(cell);

    public override string? Explain(ScoreSettings settings) =>
        AppliesTo(settings)
            ? "Total cost moves the raw quantities and charges for the difference of the totals. "
                + "It is a sum, so compare it only between models with the same cells."
            : null;

    private static string HelpFor(string way) =>
        $"Adds total_cost, with this charge per unit by which the forecast total is too {way}. [default: 0]";

    private static double? Counted(ScoreRow cell) => cell.Status == CellStatus.NotConverged ? null : cell.Worth * cell.Figures[Name];

    private static CostMatrix AddDepot(RunCosts run, (double Early, double Late)? charges)
    {
        var costs = run.AmongPlaces(new() { EarlyCost = charges?.Early, LateCost = charges?.Late });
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

    /// <returns>NaN when forbidden lanes leave no plan.</returns>
    private static double Of(SolvedCell cell)
    {
        var (demand, settings) = (cell.Demand, cell.Settings);
        var shortfall = Math.Max(0, demand.ActualTotal - demand.ForecastTotal);
        var surplus = Math.Max(0, demand.ForecastTotal - demand.ActualTotal);
        var charge = (shortfall * (settings.ShortfallCost ?? 0)) + (surplus * (settings.SurplusCost ?? 0));
        if (demand.ForecastTotal == 0 || demand.ActualTotal == 0)
        {
            return charge;
        }

        var problem = new TransportProblem(
            cell.Costs.Derived(AddDepot, settings.StepCosts),
            [.. demand.Forecast, shortfall],
            [.. demand.Actual, surplus]
        );
        var solution = cell.SolverNamed("exact").Solve(problem, cancellationToken: cell.Cancellation);
        return solution.Status == SolveStatus.Optimal
            ? (solution.Emd * Math.Max(demand.ForecastTotal, demand.ActualTotal)) + charge
            : double.NaN;
    }
}
