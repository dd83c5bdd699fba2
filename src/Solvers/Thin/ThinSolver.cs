using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Minimises ⟨P, M⟩ + (γ/2)‖P‖² where one side has mass in only k locales, the hubs, and the other in up to n, the spokes.
/// It reads only the hubs' n·k costs. The linear program is solved among the hubs, and the regulariser then concerns only the few spokes
/// that lie almost as well for a second hub. An iteration is one Newton step on those.
/// </summary>
internal sealed class ThinSolver(ResultArrays arrays)
{
    private readonly ThinTable _table = new();
    private readonly ThinLinearProgram _linear = new();
    private readonly ContestedSpokes _contested = new();
    private readonly ThinPlan _plan = new();
    private readonly ThinSolutionWriter _writer = new(arrays);

    /// <summary>
    /// Whether this is faster than <see cref="MirrorDescentSolver"/>. The curve lies just below the measured crossovers:
    /// it allows 5 hubs for 52 spokes, 37 for 911 and 86 for 3,220.
    /// </summary>
    public static bool Suits(TransportProblem problem)
    {
        long hubs = Math.Min(problem.SourceSupport, problem.TargetSupport);
        long spokes = Math.Max(problem.SourceSupport, problem.TargetSupport);
        return hubs == 1 || 16 * hubs * hubs * hubs <= spokes * spokes;
    }

    /// <summary>
    /// A proved solution, or else null: the problem may be infeasible, or need more iterations or more care for rounding.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public Solution? TrySolve(TransportProblem problem, SolverOptions? options, CancellationToken cancellationToken)
    {
        _table.Select(problem);
        if (!_linear.TrySolve(_table, cancellationToken))
        {
            return null;
        }

        var accuracy = new Accuracy(problem, options, _linear.Value, _linear.LargestPotential);
        var (goal, maxSteps) = (accuracy.AllowedMarginalError, options?.MaxIterations ?? MirrorDescentSolver.DefaultMaxIterations);
        if (
            _linear.Noise > accuracy.AllowedError / 2
            || !_contested.TrySolve(_table, _linear, problem.Curvature, goal / 2, maxSteps, cancellationToken)
        )
        {
            return null;
        }

        _plan.Assemble(problem, _table, _contested);
        return _plan.MarginalError <= goal && accuracy.GiniError(_plan.Slack, _plan.SquaredNorm) <= accuracy.AllowedError / 2
            ? _writer.Write(problem, _table, _plan, _linear.Value, _contested.Steps)
            : null;
    }
}
