namespace GotEval.Solvers;

/// <summary>The solvers, by name.</summary>
public static class TransportSolvers
{
    /// <summary>The name of the fastest solver of the Gini objective.</summary>
    public const string Default = "mirror-descent";

    /// <summary>Rises whenever a solver's results may change in any bit, so that stored results can be told apart.</summary>
    public const int Revision = 6;

    private static readonly Entry[] Entries =
    [
        new(Default, CostMatrix.MaxLocales, () => new DefaultSolver(new ResultArrays())),
        new(EntropicMirrorDescentSolver.SolverName, EntropicMirrorDescentSolver.MaxLocales, () => new EntropicMirrorDescentSolver()),
        new(FrankWolfeSolver.SolverName, FrankWolfeSolver.MaxLocales, () => new FrankWolfeSolver()),
        new(InteriorPointSolver.SolverName, InteriorPointSolver.MaxLocales, () => new InteriorPointSolver()),
        new(ExactSolver.SolverName, CostMatrix.MaxLocales, () => new ExactSolver()),
        new(SinkhornSolver.SolverName, SinkhornSolver.MaxLocales, () => new SinkhornSolver()),
    ];

    /// <summary>Every solver's name, the default first.</summary>
    public static IReadOnlyList<string> Names { get; } = Array.AsReadOnly(Array.ConvertAll(Entries, entry => entry.Name));

    /// <summary>A new solver with a workspace of its own.</summary>
    /// <exception cref="ArgumentException">No solver has this name.</exception>
    public static ITransportSolver Create(string name = Default) => Find(name).Create();

    /// <summary>The most rows, and the most columns, of a cost table that the named solver accepts.</summary>
    /// <exception cref="ArgumentException">No solver has this name.</exception>
    public static int MaxLocales(string name) => Find(name).MaxLocales;

    /// <summary>
    /// As <see cref="Create"/>, for a caller that is done with each solution before its next solve. The default solver then writes
    /// every plan and its potentials over the last.
    /// </summary>
    internal static ITransportSolver CreateLending(string name) =>
        name == Default ? new DefaultSolver(new ResultArrays(lends: true)) : Create(name);

    private static Entry Find(string name) =>
        Array.Find(Entries, entry => entry.Name == name)
        ?? throw new ArgumentException($"There is no solver named '{name}'. Choose one of: {string.Join(", ", Names)}.", nameof(name));

    private sealed record Entry(string Name, int MaxLocales, Func<ITransportSolver> Create);
}
