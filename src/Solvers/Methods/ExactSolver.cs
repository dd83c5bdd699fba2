namespace GotEval.Solvers;

/// <summary>Minimises ⟨P, M⟩, with no regulariser, by network simplex. An iteration is one pivot.</summary>
internal sealed class ExactSolver : ITransportSolver
{
    public const string SolverName = "exact";

    private readonly LinearProgram linear = new();
    private readonly LaneList lanes = new();
    private readonly SolutionWriter writer = new();

    public string Name => SolverName;

    public Objective Objective => Objective.Linear;

    public Solution Solve(TransportProblem problem, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var status = linear.Solve(problem, cancellationToken);
        if (status == SolveStatus.Infeasible)
        {
            return Solution.Infeasible;
        }

        // Every solver reports the exact value, whatever its limits. The plan is the one that the limit allows.
        var (emd, accuracy) = (linear.Value, new Accuracy(problem, options, linear));
        if (options?.MaxIterations is { } limit && linear.Pivots > limit)
        {
            status = linear.Solve(problem, limit, cancellationToken);
        }

        linear.Tree.CopyPlanTo(lanes);
        var slack = MakeDualFeasible();
        var converged = status == SolveStatus.Optimal || accuracy.Accepts(slack, lanes.MarginalError(linear.Table));
        return writer.Write(problem, linear.Table, lanes, linear.Tree.Potentials, new Outcome(converged, (int)linear.Pivots, emd, slack));
    }

    /// <summary>Lowers each row's potential until no lane has a negative reduced cost, and returns the plan's reduced cost.</summary>
    private double MakeDualFeasible()
    {
        var (table, potentials) = (linear.Table, linear.Tree.Potentials);
        for (var row = 0; row < table.Rows; row++)
        {
            var least = RowScan.Least(ref table.Row(row), ref potentials[table.Rows], table.Columns);
            potentials[row] = double.IsFinite(least) ? -least : potentials[row];
        }

        var slack = 0.0;
        for (var lane = 0; lane < lanes.Count; lane++)
        {
            slack += lanes.Shares[lane] * (lanes.Costs[lane] - potentials[lanes.To[lane]] + potentials[lanes.From[lane]]);
        }

        return slack;
    }
}
