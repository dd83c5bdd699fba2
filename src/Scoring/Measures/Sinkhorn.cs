using GotEval.Contracts;
using GotEval.Scoring.Measuring;
using GotEval.Solvers;

namespace GotEval.Scoring.Measures;

/// <summary>The cost of the entropy-regularised plan. It has its own name so that nobody takes it for GOT.</summary>
internal sealed class Sinkhorn : Measure
{
    public const string Name = "sinkhorn";

    public static SumRollup Weighted { get; } = Rollup.WeightedMean(Name);

    public override IReadOnlyList<string> Stored => [Name];

    public override IReadOnlyList<Rollup> Rollups => [Weighted];

    public override bool AppliesTo(ScoreSettings settings) => settings.Objective == Objective.Entropy;

    public override void FromSolver(SolvedCell cell, Span<double> figures) => figures[0] = cell.Solution?.Distance ?? double.NaN;
}
