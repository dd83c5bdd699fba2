using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Measures;

/// <summary>The earth mover's distance: the least cost of any plan, which every solver gives.</summary>
internal sealed class Emd : Measure
{
    public const string Name = "emd";

    public static SumRollup Weighted { get; } = Rollup.WeightedMean(Name);

    public override IReadOnlyList<string> Stored => [Name];

    public override IReadOnlyList<Rollup> Rollups => [Weighted];

    public override void FromSolver(SolvedCell cell, Span<double> figures) => figures[0] = cell.Solution?.Emd ?? double.NaN;
}
