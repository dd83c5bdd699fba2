using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Measures;

/// <summary>The evidence that a plan is optimal: its duality gap, and how far it is from its marginals.</summary>
internal sealed class Proof : Measure
{
    public const string Gap = "gap";
    public const string MarginalError = "marginal_error";

    public override IReadOnlyList<string> Stored => [Gap, MarginalError];

    public override void FromSolver(SolvedCell cell, Span<double> figures)
    {
        if (cell.Solution is { } solution)
        {
            (figures[0], figures[1]) = (solution.Gap, solution.MarginalError);
        }
    }
}
