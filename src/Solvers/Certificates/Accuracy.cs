using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>The rule by which every solver decides whether it has reached its tolerance. All figures are in cost units.</summary>
internal readonly struct Accuracy
{
    /// <summary>The marginal error that comes of holding shares as doubles at all.</summary>
    public const double ShareRounding = 1e-15;

    /// <summary>The least marginal error that sums over a dense plan can be relied on to reach.</summary>
    private const double SumRounding = 2e-14;

    private readonly double _tolerance;
    private readonly double _curvature;
    private readonly double _costNorm;

    /// <summary>How far the distance moves, to first order, for each unit of marginal error.</summary>
    private readonly double _sensitivity;

    /// <summary>Takes its scales from a solved linear program.</summary>
    public Accuracy(TransportProblem problem, SolverOptions? options, LinearProgram linear)
        : this(problem, options, linear.Value, linear.LargestPotential) { }

    /// <summary>Takes its scales from the linear optimum and the size of its largest potential.</summary>
    [MethodImpl(Hot.Loop)]
    public Accuracy(TransportProblem problem, SolverOptions? options, double emd, double largestPotential)
    {
        var costs = problem.Costs;
        _tolerance = options?.Tolerance ?? SolverOptions.DefaultTolerance;
        _curvature = problem.Curvature;
        _costNorm = costs.LargestFinite * Math.Sqrt(costs.Rows * costs.Columns);
        _sensitivity = Math.Max(2 * largestPotential, Math.Min(costs.LargestFinite, _curvature));
        AllowedError = _tolerance * Math.Max(emd, problem.CostScale / 100);
    }

    /// <summary>The error allowed in the distance. It is measured against the earth mover's distance, which no plan undercuts.</summary>
    public double AllowedError { get; }

    /// <summary>A marginal error that takes up at most half of the allowed error, or else the least that doubles can reach.</summary>
    public double AllowedMarginalError => Math.Max(SumRounding, Math.Min(_tolerance / 1e5, AllowedError / (2 * _sensitivity)));

    public bool Accepts(double distanceError, double marginalError) =>
        distanceError + (Math.Max(0, marginalError - ShareRounding) * _sensitivity) <= AllowedError;

    /// <summary>
    /// Bounds the error of a Gini plan's distance. Strong convexity gives ‖P − P*‖² ≤ 2·gap/γ. The distance is ⟨P, M⟩,
    /// and also the objective less (γ/2)‖P‖², so there are two bounds. Both go with the square root of the gap.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public double GiniError(double gap, double squaredNorm)
    {
        var planError = Math.Sqrt(2 * gap / _curvature);
        return Math.Min(_costNorm * planError, (2 * gap) + (_curvature * Math.Sqrt(squaredNorm) * planError));
    }
}
