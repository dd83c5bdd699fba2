namespace GotEval.Solvers;

/// <summary>The rule by which every solver decides whether it has reached its tolerance. All figures are in cost units.</summary>
internal readonly struct Accuracy
{
    private readonly double tolerance;
    private readonly double curvature;

    /// <summary>Takes its scales from a solved linear program.</summary>
    public Accuracy(TransportProblem problem, SolverOptions? options, LinearProgram linear)
    {
        tolerance = options?.Tolerance ?? SolverOptions.DefaultTolerance;
        curvature = problem.Curvature;
        Sensitivity = Math.Max(2 * linear.LargestPotential, Math.Min(problem.Costs.LargestFinite, curvature));

        // The last term is the limit of doubles. It matters only when the scale is far below the costs.
        AllowedError = tolerance * Math.Max(linear.Value, Math.Max(problem.CostScale / 100, Sensitivity / 1e6));
    }

    /// <summary>The error allowed in the distance. It is measured against the earth mover's distance, which no plan undercuts.</summary>
    public double AllowedError { get; }

    /// <summary>How far the distance moves, to first order, for each unit of marginal error.</summary>
    public double Sensitivity { get; }

    /// <summary>A marginal error that takes up at most half of the allowed error.</summary>
    public double AllowedMarginalError => Math.Min(Math.Max(tolerance / 1e5, 1e-14), AllowedError / (2 * Sensitivity));

    public bool Accepts(double distanceError, double marginalError) => distanceError + (marginalError * Sensitivity) <= AllowedError;

    /// <summary>
    /// Bounds the error of a Gini plan's distance. Strong convexity gives ‖P − P*‖² ≤ 2·gap/γ,
    /// and the distance is the objective less (γ/2)‖P‖², so the bound goes with the square root of the gap.
    /// </summary>
    public double GiniError(double gap, double squaredNorm) => (2 * gap) + (Math.Sqrt(2 * squaredNorm * gap) * Math.Sqrt(curvature));
}
