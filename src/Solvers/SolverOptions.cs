namespace GotEval.Solvers;

/// <summary>When a solver stops. Whatever is left null takes the solver's default.</summary>
public sealed record SolverOptions
{
    /// <summary>The tolerance of every solver when none is given.</summary>
    public const double DefaultTolerance = 1e-7;

    /// <summary>
    /// The error allowed in <see cref="Solution.Distance"/>, as a fraction of that distance or of a hundredth of the cost scale,
    /// whichever is larger. A solution is <see cref="SolveStatus.Optimal"/> only when its certificate bounds the error by this.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is not a finite number above zero.</exception>
    public double? Tolerance
    {
        get;
        init => field = value is { } tolerance ? Require.Positive(tolerance, nameof(Tolerance)) : null;
    }

    /// <summary>The most iterations that the solver may take. Each solver says what it counts as one.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is below one.</exception>
    public int? MaxIterations
    {
        get;
        init => field = value < 1 ? throw new ArgumentOutOfRangeException(nameof(MaxIterations), value, "Must be at least one.") : value;
    }
}
