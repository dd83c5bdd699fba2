namespace GotEval.Solvers;

/// <summary>How a solve ended.</summary>
public enum SolveStatus
{
    /// <summary>The certificate shows that the distance is within the tolerance of the optimum's.</summary>
    Optimal,

    /// <summary>The solver stopped short of its tolerance. The solution holds its last plan, and that plan's gap.</summary>
    NotConverged,

    /// <summary>Forbidden lanes leave no plan. The solution's figures are NaN, and its plan and potentials are empty.</summary>
    Infeasible,
}
