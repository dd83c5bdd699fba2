namespace GotEval.Solvers.Tests;

/// <summary>Recomputes what a solution claims from its plan and the problem, and lists whatever does not hold.</summary>
internal sealed class Audit
{
    private readonly TransportProblem _problem;
    private readonly Solution _solution;
    private readonly double[,] _plan;
    private readonly (int Row, int Column)[] _lanes;

    public Audit(TransportProblem problem, Solution solution)
    {
        (_problem, _solution) = (problem, solution);
        var costs = problem.Costs;
        _lanes =
        [
            .. Enumerable
                .Range(0, costs.Rows * costs.Columns)
                .Select(lane => Math.DivRem(lane, costs.Columns))
                .Where(lane => double.IsFinite(costs[lane.Quotient, lane.Remainder])),
        ];
        _plan = new double[costs.Rows, costs.Columns];
        for (var lane = 0; lane < solution.Plan.Count; lane++)
        {
            _plan[solution.Plan.From[lane], solution.Plan.To[lane]] = solution.Plan.Share[lane];
        }
    }

    /// <summary>The accuracy that a scored cell promises.</summary>
    public static double Allowed(TransportProblem problem, double distance) => Math.Max(1e-7 * distance, 1e-9 * problem.CostScale);

    /// <summary>Everything that an exact solver must get right, for the Gini or the linear objective.</summary>
    public IEnumerable<string> OptimalityFaults(Objective objective)
    {
        var (emd, stranded) = ShortestPaths.Solve(_problem);
        if (_solution.Status == SolveStatus.Infeasible || stranded > 2e-14)
        {
            return Unless(_solution.Status == SolveStatus.Infeasible && stranded > 2e-15, $"{_solution.Status} with {stranded} stranded");
        }

        var regulariser = objective == Objective.Gini ? _problem.CostScale / _problem.Lambda : 0;
        var ceiling =
            emd
            + (
                regulariser
                * Math.Min(_problem.Source.ToArray().Sum(share => share * share), _problem.Target.ToArray().Sum(share => share * share))
            );

        // Shares are rounded to doubles before any solver sees them, and that alone moves a distance by this much.
        var allowed = Allowed(_problem, emd) + (1e-15 * _problem.Costs.LargestFinite);
        return
        [
            .. Unless(_solution.Status == SolveStatus.Optimal, $"{_solution.Status} after {_solution.Iterations} iterations"),
            .. PlanFaults(objective),
            .. Unless(Math.Abs(_solution.Emd - emd) <= allowed, $"emd {_solution.Emd} is not {emd}"),
            .. Unless(
                _solution.Distance >= _solution.Emd && _solution.Distance <= ceiling + allowed,
                $"distance {_solution.Distance} is outside {emd} to {ceiling}"
            ),
        ];
    }

    /// <summary>Whether the plan is feasible and optimal, which is quick to check at sizes where the linear optimum is not.</summary>
    public IEnumerable<string> PlanFaults(Objective objective) =>
        [
            .. ReportFaults(objective),
            .. Unless(_solution.MarginalError <= 2e-12, $"marginal error {_solution.MarginalError}"),
            .. Unless(_solution.Gap <= 1e-9 + (1e-12 * _problem.Costs.LargestFinite / _problem.CostScale), $"gap {_solution.Gap}"),
            .. Unless(
                !HasImprovingCycle(objective == Objective.Gini ? 2 * _problem.CostScale / _problem.Lambda : 0),
                "a cycle improves the plan"
            ),
        ];

    /// <summary>Whether the plan is well formed, and the distance, marginal error and gap are truly its own.</summary>
    public IEnumerable<string> ReportFaults(Objective objective)
    {
        var keys = _solution.Plan.From.ToArray().Zip(_solution.Plan.To.ToArray()).ToArray();
        var distance = _lanes.Sum(lane => _plan[lane.Row, lane.Column] * _problem.Costs[lane.Row, lane.Column]);
        double[] excess = [.. _problem.Source, .. _problem.Target];
        foreach (var (row, column) in _lanes)
        {
            excess[row] -= _plan[row, column];
            excess[_problem.Costs.Rows + column] -= _plan[row, column];
        }

        var (gap, size) = Gap(objective);
        return
        [
            .. Unless(keys.SequenceEqual(keys.Distinct().Order()), "lanes are not sorted and distinct"),
            .. Unless(_solution.Plan.Share.ToArray().All(share => share > 0), "a share is not positive"),
            .. Unless(keys.All(key => double.IsFinite(_problem.Costs[key.First, key.Second])), "a forbidden lane is used"),
            .. Unless(
                Math.Abs(distance - _solution.Distance) <= Allowed(_problem, distance) / 2 + (1e-14 * _problem.Costs.LargestFinite),
                $"distance {_solution.Distance} is not {distance}"
            ),
            .. Unless(
                Math.Abs(excess.Sum(Math.Abs) - _solution.MarginalError) <= 1e-14,
                $"marginal error {_solution.MarginalError} is not {excess.Sum(Math.Abs)}"
            ),
            .. Unless(Math.Abs(Math.Abs(gap) - _solution.Gap) <= 1e-12 * (size + _solution.Gap), $"gap {_solution.Gap} is not {gap}"),
        ];
    }

    private static string[] Unless(bool holds, string fault) => holds ? [] : [fault];

    /// <summary>Primal minus dual, straight from their definitions, and the size of the terms that cancel in it.</summary>
    private (double Gap, double Size) Gap(Objective objective)
    {
        double[] u = _solution.RowPotentials.ToArray(),
            v = _solution.ColumnPotentials.ToArray();
        var lambda = _problem.Lambda;
        var size = 1 + (1 / lambda) + u.Concat(v).Max(Math.Abs);
        var gap = -u.Zip(_problem.Source.ToArray(), (a, b) => a * b).Sum() - v.Zip(_problem.Target.ToArray(), (a, b) => a * b).Sum();
        foreach (var (row, column) in _lanes)
        {
            var (share, cost) = (_plan[row, column], _problem.Costs[row, column] / _problem.CostScale);
            var surplus = u[row] + v[column] - cost;
            gap +=
                (share * cost)
                + objective switch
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
        var rows = _problem.Costs.Rows;
        var forgiven = (1e-11 * _problem.CostScale) + (1e-13 * _problem.Costs.LargestFinite);
        var lengths = new double[rows + _problem.Costs.Columns];
        for (var round = 0; round <= lengths.Length; round++)
        {
            var before = lengths.ToArray();
            foreach (var (row, column) in _lanes)
            {
                var gradient = _problem.Costs[row, column] + (curvature * _plan[row, column]);
                lengths[rows + column] = Math.Min(lengths[rows + column], lengths[row] + gradient + forgiven);
                lengths[row] = _plan[row, column] > 0 ? Math.Min(lengths[row], lengths[rows + column] - gradient + forgiven) : lengths[row];
            }

            if (lengths.SequenceEqual(before))
            {
                return false;
            }
        }

        return true;
    }
}
