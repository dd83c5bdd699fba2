using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Minimises f(P) = ⟨P, M⟩ + (γ/2)‖P‖² by mirror descent, with the Gini impurity itself as the mirror map where the paper has entropy.
/// A step of length η is then the Euclidean projection of P − η∇f(P) onto the plans. The objective is that map plus a linear term,
/// so the step η = 1/γ lands on the optimum, and all the work is in its projection, which starts from the linear optimum.
/// An iteration is one Newton step of the projection.
/// </summary>
internal sealed class MirrorDescentSolver(ResultArrays arrays)
{
    public const int DefaultMaxIterations = 10_000;

    /// <summary>The most lanes that a row gains in the first pass. It doubles with each pass, so a dense optimum takes few.</summary>
    private const int FirstQuota = 8;

    /// <summary>How far beyond the open lanes the first pass looks, and later ones. See <see cref="Shortlist.Extend"/>.</summary>
    private const double FirstMargin = 1.2,
        LaterMargin = 0.1;

    /// <summary>The marginal error to which a shortlist is projected while it is known to lack lanes.</summary>
    private const double RoughError = 0.2;

    private readonly LinearProgram _linear = new();
    private readonly Shortlist _shortlist = new();
    private readonly Projection _projection = new();
    private readonly PlanRounding _rounding = new();
    private readonly GiniSlack _giniSlack = new();
    private readonly SolutionWriter _writer = new(arrays);
    private Buffer<double> _potentials;

    [MethodImpl(Hot.Loop)]
    public Solution Solve(TransportProblem problem, SolverOptions? options, CancellationToken cancellationToken)
    {
        var status = _linear.Solve(problem, cancellationToken);
        if (status == SolveStatus.Infeasible)
        {
            return Solution.Infeasible;
        }

        var (table, lanes, curvature) = (_linear.Table, _shortlist.Lanes, problem.Curvature);
        var accuracy = new Accuracy(problem, options, _linear);
        _shortlist.Start(_linear, curvature);
        _projection.Start(table.Masses.First(table.Nodes), table.Rows, accuracy.AllowedMarginalError);
        var converged = Project(accuracy.AllowedMarginalError, options?.MaxIterations ?? DefaultMaxIterations, cancellationToken);
        CombinePotentials(curvature);

        // The shares were updated step by step. Deriving them afresh from the potentials and the costs checks every one.
        var (slack, squaredNorm) = GiniSlack.OfListed(lanes, _potentials, curvature);
        converged &=
            status == SolveStatus.Optimal
            && (
                accuracy.GiniError(slack, squaredNorm) <= accuracy.AllowedError / 2
                || accuracy.GiniError(_shortlist.SlackWithTies(_projection.Potentials), squaredNorm) <= accuracy.AllowedError / 2
            );
        if (!converged)
        {
            _rounding.Round(problem.Costs, table, lanes, cancellationToken);
            slack = _giniSlack.OfAll(table, lanes, _potentials, curvature).Slack;
        }

        return _writer.Write(problem, table, lanes, _potentials, new Outcome(converged, _projection.Steps, _linear.Value, slack));
    }

    /// <summary>Projects onto a growing shortlist until the marginals hold and no other lane of the table would open.</summary>
    [MethodImpl(Hot.Loop)]
    private bool Project(double goal, int maxSteps, CancellationToken cancellationToken)
    {
        var quota = FirstQuota;
        _shortlist.Extend(_projection.Potentials, FirstMargin, quota, cancellationToken);
        while (true)
        {
            var aim = _shortlist.WasCutShort ? Math.Max(goal, RoughError) : goal;
            var error = _projection.Run(_shortlist.Lanes, aim, maxSteps, cancellationToken);
            if (!(error <= aim))
            {
                return false;
            }

            quota = Math.Min(2 * quota, CostMatrix.MaxLocales);
            if (_shortlist.Extend(_projection.Potentials, LaterMargin, quota, cancellationToken) <= 0 && error <= goal)
            {
                return true;
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private void CombinePotentials(double curvature)
    {
        var nodes = _linear.Table.Nodes;
        _potentials.Reserve(nodes + RowScan.WidestVector);
        _linear.Tree.Potentials.First(nodes).CopyTo(_potentials.First(nodes));
        FixedOrder.AddScaled(_potentials.First(nodes), -curvature, _projection.Potentials.First(nodes));
    }
}
