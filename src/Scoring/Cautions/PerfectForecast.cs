using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Scoring.Demand;
using GotEval.Solvers;

namespace GotEval.Scoring.Cautions;

/// <summary>What the regulariser alone would charge a forecast that equals the actuals.</summary>
internal static class PerfectForecast
{
    private const int MostCells = 24;

    /// <summary>The entries of cost tables that may be spent on it. It is an estimate for a warning, and must not slow a run.</summary>
    private const long Budget = 2_000_000;

    /// <summary>The weighted mean over the heaviest of some products and periods. Null when none could be solved.</summary>
    public static double? Charge(IEnumerable<ProductPeriod> sample, Geography geography, ProductTable? products, RunInfo run)
    {
        var heaviest = sample
            .Where(demand => demand is { Actuals: not null, Forecasts.Length: > 0 })
            .Select(demand =>
                (
                    Rows: demand.Actuals!,
                    Weight: products.WorthOf(demand.Key.Product) * demand.Actuals!.Values.Where(value => value > 0).Sum()
                )
            )
            .Where(cell => cell.Weight > 0)
            .OrderByDescending(cell => cell.Weight)
            .Take(MostCells);
        var solver = TransportSolvers.Create();
        var (cost, demand, spent) = (0.0, 0.0, 0L);
        foreach (var (rows, weight) in heaviest)
        {
            // The Gini term acts on large shares, so a very long tail can be left out.
            var kept = rows.Locales.Zip(rows.Values).Where(row => row.Second > 0).OrderByDescending(row => row.Second).Take(1000).ToList();
            if ((spent += (long)kept.Count * kept.Count) > Budget)
            {
                break;
            }

            double[] units = [.. kept.Select(row => row.Second)];
            var costs = geography.AmongPlaces([.. kept.Select(row => (int)row.First)], run.Settings);
            if (
                solver.Solve(new TransportProblem(costs, units, units, run.Settings.Lambda, run.CostScale)) is
                { Status: SolveStatus.Optimal } solution
            )
            {
                (cost, demand) = (cost + (weight * (solution.Distance - solution.Emd)), demand + weight);
            }
        }

        return demand > 0 ? cost / demand : null;
    }
}
