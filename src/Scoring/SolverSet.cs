using GotEval.Solvers;

namespace GotEval.Scoring;

/// <summary>One thread's solvers by name, whose workspaces are reused from cell to cell.</summary>
internal sealed class SolverSet(Func<string, ITransportSolver> create)
{
    private readonly Dictionary<string, ITransportSolver> _solvers = [];

    /// <summary>Makes solvers that lend their plan instead of allocating one.</summary>
    public static Func<string, ITransportSolver> Usual { get; } = TransportSolvers.CreateLending;

    public ITransportSolver Named(string name) => _solvers.TryGetValue(name, out var solver) ? solver : _solvers[name] = create(name);

    /// <summary>A solver that threw may have left its workspace in any state.</summary>
    public void Discard() => _solvers.Clear();
}
