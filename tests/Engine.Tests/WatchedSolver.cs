using GotEval.Grains.Work;
using GotEval.Scoring.Measuring;
using GotEval.Solvers;

namespace GotEval.Engine.Tests;

/// <summary>The real solver, with a step before each solve that can count, stall or throw.</summary>
internal sealed class WatchedSolver(ITransportSolver inner, Action<CancellationToken> before) : ITransportSolver
{
    public string Name => inner.Name;

    public Objective Objective => inner.Objective;

    public static EngineOptions Options(Action<CancellationToken> before) =>
        new()
        {
            CreateSolver = name => new WatchedSolver(TransportSolvers.Create(name), before),
            Heartbeat = TimeSpan.FromMilliseconds(100),
        };

    public Solution Solve(TransportProblem problem, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        before(cancellationToken);
        return inner.Solve(problem, options, cancellationToken);
    }
}
