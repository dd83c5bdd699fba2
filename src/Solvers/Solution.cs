namespace GotEval.Solvers;

/// <summary>A plan, its distance, and the certificate of how near it is to the optimum.</summary>
public sealed class Solution
{
    internal Solution() { }

    /// <summary>How the solve ended.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>⟨P, M⟩ for this solver's plan, in the unit of the costs. It excludes the regulariser.</summary>
    public double Distance { get; internal init; } = double.NaN;

    /// <summary>The earth mover's distance: the exact optimum with no regulariser, whichever solver ran.</summary>
    public double Emd { get; internal init; } = double.NaN;

    /// <summary>
    /// The plan's objective minus the potentials' dual objective over all lanes, in units of the cost scale.
    /// Where rounding would take it below zero, it is the size of that rounding.
    /// </summary>
    public double Gap { get; internal init; } = double.NaN;

    /// <summary>The L1 distance of the plan's row and column sums from the source and the target.</summary>
    public double MarginalError { get; internal init; } = double.NaN;

    /// <summary>The iterations taken, as <see cref="SolverOptions.MaxIterations"/> counts them.</summary>
    public int Iterations { get; internal init; }

    /// <summary>The share that moves along each lane.</summary>
    public TransportPlan Plan { get; internal init; } = TransportPlan.Empty;

    /// <summary>
    /// The dual variable u of each row, in units of the cost scale. With C the scaled costs, the optimal plan is
    /// (λ/2) max(0, uᵢ + vⱼ − Cᵢⱼ) for <see cref="Objective.Gini"/> and exp(λ(uᵢ + vⱼ − Cᵢⱼ)) for <see cref="Objective.Entropy"/>.
    /// For <see cref="Objective.Linear"/>, uᵢ + vⱼ ≤ Cᵢⱼ, with equality on the plan's lanes.
    /// </summary>
    public ReadOnlyMemory<double> RowPotentials { get; internal init; }

    /// <summary>The dual variable v of each column. See <see cref="RowPotentials"/>.</summary>
    public ReadOnlyMemory<double> ColumnPotentials { get; internal init; }

    internal static Solution Infeasible { get; } = new() { Status = SolveStatus.Infeasible };
}
