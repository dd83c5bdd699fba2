namespace GotEval.Solvers;

/// <summary>What a solver found, beside its plan and potentials. Figures are in cost units.</summary>
/// <param name="Converged">Whether <see cref="Accuracy"/> accepted the plan.</param>
/// <param name="Iterations">The iterations taken.</param>
/// <param name="Emd">The linear optimum.</param>
/// <param name="Slack">
/// The gap, were the plan's marginals exact. It is a sum over all lanes of terms that are never negative,
/// so it keeps digits that the difference of two objectives would lose.
/// </param>
/// <param name="IdleMargin">How far below its cost a lane's potentials must sum for it to carry nothing.</param>
internal readonly record struct Outcome(bool Converged, int Iterations, double Emd, double Slack, double IdleMargin = 0);
