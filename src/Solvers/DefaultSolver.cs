namespace GotEval.Solvers;

/// <summary>
/// Minimises the Gini objective by the thin path where that is faster and proves its answer, and otherwise by the general one.
/// </summary>
internal sealed class DefaultSolver(ResultArrays arrays) : ITransportSolver
{
    private readonly ThinSolver _thin = new(arrays);
    private readonly MirrorDescentSolver _general = new(arrays);

    public string Name => TransportSolvers.Default;

    public Objective Objective => Objective.Gini;

    public Solution Solve(TransportProblem problem, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return (ThinSolver.Suits(problem) ? _thin.TrySolve(problem, options, cancellationToken) : null)
            ?? _general.Solve(problem, options, cancellationToken);
    }
}
