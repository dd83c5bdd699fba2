namespace GotEval.Solvers;

/// <summary>Minimises ⟨P, M⟩, with no regulariser, by network simplex. An iteration is one pivot.</summary>
internal sealed class ExactSolver : ITransportSolver
{
    public const string SolverName = "exact";

    private readonly LinearProgram _linear = new();
    private readonly LaneList _lanes = new();
    private readonly SolutionWriter _writer = new(new ResultArrays());

    public string Name => SolverName;

    public Objective Objective => Objective.Linear;

    public Solution Solve(TransportProblem problem, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var status = _linear.Solve(problem, cancellationToken);
        if (status == SolveStatus.Infeasible)
        {
            return Solution.Infeasible;
        }

        // Every solver reports the exact value, whatever its limits. The plan is the one that the limit allows.
        var (emd, accuracy) = (_linear.Value, new Accuracy(problem, options, _linear));
        if (options?.MaxIterations is { } limit && _linear.Pivots > limit)
        {
            status = _linear.Solve(problem, limit, cancellationToken);
        }

        _linear.Tree.CopyPlanTo(_lanes);
        var slack = MakeDualFeasible();
        var converged = status == SolveStatus.Optimal || accuracy.Accepts(slack, _lanes.MarginalError(_linear.Table));
        return _writer.Write(
            problem,
            _linear.Table,
            _lanes,
            _linear.Tree.Potentials,
            new Outcome(converged, (int)_linear.Pivots, emd, slack)
        );
    }

    /// <summary>Lowers each row's potential until no lane has a negative reduced cost, and returns the plan's reduced cost.</summary>
    private double MakeDualFeasible()
    {
        var (table, potentials) = (_linear.Table, _linear.Tree.Potentials);
        table.Steps?.Update(ref potentials[table.Rows]);
        for (var row = 0; row < table.Rows; row++)
        {
            var least = table.Steps?.Least(row) ?? RowScan.Least(ref table.Row(row), ref potentials[table.Rows], table.Columns);
            potentials[row] = double.IsFinite(least) ? -least : potentials[row];
        }

        var slack = 0.0;
        for (var lane = 0; lane < _lanes.Count; lane++)
        {
            slack += _lanes.Shares[lane] * (_lanes.Costs[lane] - potentials[_lanes.To[lane]] + potentials[_lanes.From[lane]]);
        }

        return slack;
    }
}
