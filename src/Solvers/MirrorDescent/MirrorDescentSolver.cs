using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Minimises f(P) = ⟨P, M⟩ + (γ/2)‖P‖² by mirror descent, with the Gini impurity itself as the mirror map.
/// A step of length 1/g is then the Euclidean projection of P − ∇f(P)/g onto the plans, and the step with g = γ lands on the optimum.
/// Descent starts from the linear optimum.
/// </summary>
internal sealed class MirrorDescentSolver : ITransportSolver
{
    private const int DefaultMaxIterations = 10_000;

    private readonly LinearProgram linear = new();
    private readonly Shortlist shortlist = new();
    private readonly Projection projection = new();
    private readonly SolutionWriter writer = new();
    private Buffer<double> potentials;

    public string Name => TransportSolvers.Default;

    public Objective Objective => Objective.Gini;

    [MethodImpl(Hot.Loop)]
    public Solution Solve(TransportProblem problem, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var status = linear.Solve(problem, cancellationToken);
        if (status == SolveStatus.Infeasible)
        {
            return Solution.Infeasible;
        }

        var (table, curvature) = (linear.Table, problem.Curvature);
        var goal = new Accuracy(problem, options, linear).AllowedMarginalError;
        var maxSteps = options?.MaxIterations ?? DefaultMaxIterations;
        shortlist.Start(linear, curvature);
        projection.Start(table);
        var converged = Descend(goal, maxSteps, cancellationToken) && status == SolveStatus.Optimal;

        potentials.Reserve(table.Nodes);
        for (var node = 0; node < table.Nodes; node++)
        {
            potentials[node] = linear.Tree.Potentials[node] - (curvature * projection.Potentials[node]);
        }

        var slack = GiniSlack.Of(shortlist.Lanes, potentials, curvature);
        return writer.Write(problem, table, shortlist.Lanes, potentials, new Outcome(converged, projection.Steps, linear.Value, slack));
    }

    [MethodImpl(Hot.Loop)]
    private bool Descend(double goal, int maxSteps, CancellationToken cancellationToken)
    {
        var (lanes, x) = (shortlist.Lanes, projection.Potentials);
        var quota = 8;
        var treeLanes = lanes.Count;
        shortlist.Extend(x, 1.0, quota, cancellationToken);
        var previous = 1.0;
        var first = true;
        for (var kappa = 16.0; ; kappa = Math.Max(1, kappa / 4.0))
        {
            for (var node = 0; node < linear.Table.Nodes; node++)
            {
                x[node] *= previous / kappa;
            }

            for (var lane = 0; lane < lanes.Count; lane++)
            {
                var (row, column) = (lanes.From[lane], lanes.To[lane]);
                var share = first && lane >= treeLanes ? 0 : double.MaxNative(lanes.Shares[lane], 0);
                lanes.Shares[lane] = x[row] - x[column] + ((((kappa - 1) * share) - shortlist.Penalty(row, column, lanes.Costs[lane])) / kappa);
            }

            (previous, first) = (kappa, false);
            if (kappa == 1)
            {
                break;
            }

            projection.Run(lanes, 1e-3, maxSteps, cancellationToken);
        }

        var aim = Math.Max(goal, 0.0);
        while (true)
        {
            var error = projection.Run(lanes, aim, maxSteps, cancellationToken);
            if (error > aim)
            {
                return false;
            }

            quota = (int)Math.Min(quota * 2.0, CostMatrix.MaxLocales);
            if (shortlist.Extend(x, 0.1, quota, cancellationToken) <= 0)
            {
                if (error <= goal)
                {
                    return true;
                }

                aim = goal;
            }
        }
    }
}
