using GotEval.Contracts;
using GotEval.Scoring.Measures;

namespace GotEval.Scoring;

/// <summary>Whether a row says something else in one run than in another.</summary>
internal static class Movement
{
    public static bool Between(CellScore before, CellScore after) =>
        before with { Figures = after.Figures } != after || Between(before.Figures, after.Figures);

    public static bool Between(Aggregate before, Aggregate after) =>
        before with { Figures = after.Figures } != after || Between(before.Figures, after.Figures);

    /// <summary>Another proof of the same figures is no movement. Nor is a figure that only one of the runs measured.</summary>
    private static bool Between(Figures before, Figures after) =>
        Array.Exists(before.Names, name =>
            name is not (Proof.Gap or Proof.MarginalError) && after.Has(name) && before[name] != after[name]
        );
}
