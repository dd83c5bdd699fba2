namespace GotEval.Solvers;

/// <summary>
/// A method for solving transport problems. An instance reuses its workspace, so keep one for each thread.
/// A solution never depends on what the instance solved before.
/// </summary>
public interface ITransportSolver
{
    /// <summary>The name by which <see cref="TransportSolvers.Create"/> knows this solver.</summary>
    string Name { get; }

    /// <summary>What this solver minimises.</summary>
    Objective Objective { get; }

    /// <summary>Solves one problem.</summary>
    /// <exception cref="ArgumentException">The problem is larger than <see cref="TransportSolvers.MaxLocales"/> allows.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled. The solver can still be used.</exception>
    Solution Solve(TransportProblem problem, SolverOptions? options = null, CancellationToken cancellationToken = default);
}
