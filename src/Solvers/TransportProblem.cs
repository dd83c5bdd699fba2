using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace GotEval.Solvers;

/// <summary>
/// Two distributions and the cost of moving between them. With μ the source, ν the target, M the costs and s the cost scale,
/// the Gini-regularised plan minimises ⟨P, M/s⟩ − (1/λ) Σ P(1 − P) over plans P ≥ 0 with row sums μ and column sums ν.
/// </summary>
public sealed class TransportProblem
{
    /// <summary>The value of λ when none is given.</summary>
    public const double DefaultLambda = 50;

    private readonly double[] _shares;

    /// <summary>Describes a problem. Each side's quantities are divided by their total.</summary>
    /// <param name="costs">The cost from each source locale to each target locale.</param>
    /// <param name="source">A quantity for each row, such as a forecast: finite, not negative and not all zero.</param>
    /// <param name="target">A quantity for each column, such as actual demand, under the same rules.</param>
    /// <param name="lambda">λ. The larger it is, the weaker the regulariser.</param>
    /// <param name="costScale">s. By default the table's largest finite cost, or 1 when that is zero.</param>
    /// <exception cref="ArgumentException">An argument breaks these rules.</exception>
    public TransportProblem(
        CostMatrix costs,
        ReadOnlySpan<double> source,
        ReadOnlySpan<double> target,
        double lambda = DefaultLambda,
        double? costScale = null
    )
    {
        ArgumentNullException.ThrowIfNull(costs);
        Costs = costs;
        Lambda = Require.Positive(lambda);
        CostScale = Require.Positive(costScale ?? (costs.LargestFinite > 0 ? costs.LargestFinite : 1), nameof(costScale));
        if (Curvature is < 1e-280 or > 1e280)
        {
            throw new ArgumentOutOfRangeException(
                nameof(lambda),
                lambda,
                "The cost scale divided by lambda is too extreme to compute with."
            );
        }

        _shares = new double[costs.Rows + costs.Columns];
        Reload(source, target);
    }

    /// <inheritdoc cref="TransportProblem(CostMatrix, ReadOnlySpan{double}, ReadOnlySpan{double}, double, double?)"/>
    public TransportProblem(
        CostMatrix costs,
        Vector<double> source,
        Vector<double> target,
        double lambda = DefaultLambda,
        double? costScale = null
    )
        : this(costs, Quantities(source), Quantities(target), lambda, costScale) { }

    /// <summary>M, in the user's own unit.</summary>
    public CostMatrix Costs { get; }

    /// <summary>μ, which sums to one.</summary>
    public ReadOnlySpan<double> Source => _shares.AsSpan(0, Costs.Rows);

    /// <summary>ν, which sums to one.</summary>
    public ReadOnlySpan<double> Target => _shares.AsSpan(Costs.Rows);

    /// <summary>λ, the inverse of the regulariser's weight.</summary>
    public double Lambda { get; }

    /// <summary>s, by which costs are divided so that λ means the same in any unit.</summary>
    public double CostScale { get; }

    /// <summary>μ followed by ν.</summary>
    internal ReadOnlySpan<double> Marginals => _shares;

    /// <summary>γ = 2s/λ. In cost units, and up to a constant, the Gini objective is ⟨P, M⟩ + (γ/2)‖P‖².</summary>
    internal double Curvature => 2 * CostScale / Lambda;

    /// <summary>The number of rows whose share is above zero.</summary>
    internal int SourceSupport { get; private set; }

    /// <summary>The number of columns whose share is above zero.</summary>
    internal int TargetSupport { get; private set; }

    /// <summary>
    /// Takes other quantities under the same costs and settings, for a caller that owns the problem and solves very many.
    /// </summary>
    /// <exception cref="ArgumentException">The quantities break the constructor's rules. The problem must then be loaded again.</exception>
    [MethodImpl(Hot.Loop)]
    internal void Reload(ReadOnlySpan<double> source, ReadOnlySpan<double> target)
    {
        SourceSupport = Shares.Normalise(source, _shares.AsSpan(0, Costs.Rows));
        TargetSupport = Shares.Normalise(target, _shares.AsSpan(Costs.Rows));
    }

    private static double[] Quantities(Vector<double> vector, [CallerArgumentExpression(nameof(vector))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(vector, name);
        return vector.AsArray() ?? vector.ToArray();
    }
}
