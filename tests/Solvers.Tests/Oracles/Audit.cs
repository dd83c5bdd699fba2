namespace GotEval.Solvers.Tests;

/// <summary>Recomputes what a solution claims from its plan and the problem, and lists whatever does not hold.</summary>
internal sealed class Audit
{
    private readonly TransportProblem problem;
    private readonly Solution solution;
    private readonly double[,] plan;
    private readonly (int Row, int Column)[] lanes;

    public Audit(TransportProblem problem, Solution solution)
    {
        (this.problem, this.solution) = (problem, solution);
        var costs = problem.Costs;
        lanes = [.. Enumerable.Range(0, costs.Rows * costs.Columns).Select(lane => Math.DivRem(lane, costs.Columns)).Where(lane => double.IsFinite(costs[lane.Quotient, lane.Remainder]))];
        plan = new double[costs.Rows, costs.Columns];
        for (var lane = 0; lane < solution.Plan.Count; lane++)
        {
            plan[solution.Plan.From[lane], solution.Plan.To[lane]] = solution.Plan.Share[lane];
        }
    }

    /// <summary>The accuracy that a scored cell promises.</summary>
    public static double Allowed(TransportProblem problem, double distance) => Math.Max(1e-7 * distance, 1e-9 * problem.CostScale);

    /// <summary>Everything that an exact solver must get right, for the Gini or the linear objective.</summary>
    public IEnumerable<string> OptimalityFaults(Objective objective)
    {
        var (emd, stranded) = ShortestPaths.Solve(problem);
        if (solution.Status == SolveStatus.Infeasible || stranded > 2e-14)
        {
            return Unless(solution.Status == SolveStatus.Infeasible && stranded > 2e-15, $"{solution.Status} with {stranded} stranded");
        }

        var regulariser = objective == Objective.Gini ? problem.CostScale / problem.Lambda : 0;
        var ceiling = emd + (regulariser * Math.Min(problem.Source.ToArray().Sum(share => share * share), problem.Target.ToArray().Sum(share => share * share)));

        // Shares are rounded to doubles before any solver sees them, and that alone moves a distance by this much.
        var allowed = Allowed(problem, emd) + (1e-15 * problem.Costs.LargestFinite);
        return
        [
            .. Unless(solution.Status == SolveStatus.Optimal, $"{solution.Status} after {solution.Iterations} iterations"),
            .. PlanFaults(objective),
            .. Unless(Math.Abs(solution.Emd - emd) <= allowed, $"emd {solution.Emd} is not {emd}"),
            .. Unless(solution.Distance >= solution.Emd && solution.Distance <= ceiling + allowed, $"distance {solution.Distance} is outside {emd} to {ceiling}"),
        ];
    }

    /// <summary>Whether the plan is feasible and optimal, which is quick to check at sizes where the linear optimum is not.</summary>
    public IEnumerable<string> PlanFaults(Objective objective) =>
    [
        .. ReportFaults(objective),
        .. Unless(solution.MarginalError <= 2e-12, $"marginal error {solution.MarginalError}"),
        .. Unless(solution.Gap <= 1e-9 + (1e-12 * problem.Costs.LargestFinite / problem.CostScale), $"gap {solution.Gap}"),
        .. Unless(!HasImprovingCycle(objective == Objective.Gini ? 2 * problem.CostScale / problem.Lambda : 0), "a cycle improves the plan"),
    ];

    /// <summary>Whether the plan is well formed, and the distance, marginal error and gap are truly its own.</summary>
    public IEnumerable<string> ReportFaults(Objective objective)
    {
        var keys = solution.Plan.From.ToArray().Zip(solution.Plan.To.ToArray()).ToArray();
        var distance = lanes.Sum(lane => plan[lane.Row, lane.Column] * problem.Costs[lane.Row, lane.Column]);
        double[] excess = [.. problem.Source, .. problem.Target];
        foreach (var (row, column) in lanes)
        {
            excess[row] -= plan[row, column];
            excess[problem.Costs.Rows + column] -= plan[row, column];
        }

        var (gap, size) = Gap(objective);
        return
        [
            .. Unless(keys.SequenceEqual(keys.Distinct().Order()), "lanes are not sorted and distinct"),
            .. Unless(solution.Plan.Share.ToArray().All(share => share > 0), "a share is not positive"),
            .. Unless(keys.All(key => double.IsFinite(problem.Costs[key.First, key.Second])), "a forbidden lane is used"),
            .. Unless(Math.Abs(distance - solution.Distance) <= Allowed(problem, distance) / 2 + (1e-14 * problem.Costs.LargestFinite), $"distance {solution.Distance} is not {distance}"),
            .. Unless(Math.Abs(excess.Sum(Math.Abs) - solution.MarginalError) <= 1e-14, $"marginal error {solution.MarginalError} is not {excess.Sum(Math.Abs)}"),
            .. Unless(Math.Abs(Math.Abs(gap) - solution.Gap) <= 1e-12 * (size + solution.Gap), $"gap {solution.Gap} is not {gap}"),
        ];
    }

    private static string[] Unless(bool holds, string fault) => holds ? [] : [fault];

    /// <summary>Primal minus dual, straight from their definitions, and the size of the terms that cancel in it.</summary>
    private (double Gap, double Size) Gap(Objective objective)
    {
        double[] u = solution.RowPotentials.ToArray(), v = solution.ColumnPotentials.ToArray();
        var lambda = problem.Lambda;
        var size = 1 + (1 / lambda) + u.Concat(v).Max(Math.Abs);
        var gap = -u.Zip(problem.Source.ToArray(), (a, b) => a * b).Sum() - v.Zip(problem.Target.ToArray(), (a, b) => a * b).Sum();
        foreach (var (row, column) in lanes)
        {
            var (share, cost) = (plan[row, column], problem.Costs[row, column] / problem.CostScale);
            var surplus = u[row] + v[column] - cost;
            gap += (share * cost) + objective switch
            {
                Objective.Gini => (share * share / lambda) + (Math.Pow(Math.Max(surplus, 0), 2) * lambda / 4),
                Objective.Entropy => ((share > 0 ? share * (Math.Log(share) - 1) : 0) + Math.Exp(lambda * surplus)) / lambda,
                _ => surplus > 1e-14 * size ? double.PositiveInfinity : 0,
            };
        }

        return (gap, size);
    }

    /// <summary>
    /// A feasible plan is optimal exactly when no cycle of changes has a negative gradient. Bellman-Ford looks for one,
    /// using nothing but the plan. Each arc is forgiven a hundredth of the promised accuracy, and the costs' own rounding.
    /// </summary>
    private bool HasImprovingCycle(double curvature)
    {
        var rows = problem.Costs.Rows;
        var forgiven = (1e-11 * problem.CostScale) + (1e-13 * problem.Costs.LargestFinite);
        var lengths = new double[rows + problem.Costs.Columns];
        for (var round = 0; round <= lengths.Length; round++)
        {
            var before = lengths.ToArray();
            foreach (var (row, column) in lanes)
            {
                var gradient = problem.Costs[row, column] + (curvature * plan[row, column]);
                lengths[rows + column] = Math.Min(lengths[rows + column], lengths[row] + gradient + forgiven);
                lengths[row] = plan[row, column] > 0 ? Math.Min(lengths[row], lengths[rows + column] - gradient + forgiven) : lengths[row];
            }

            if (lengths.SequenceEqual(before))
            {
                return false;
            }
        }

        return true;
    }
}
