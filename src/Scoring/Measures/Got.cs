using GotEval.Scoring.Measuring;
using GotEval.Solvers;

namespace GotEval.Scoring.Measures;

/// <summary>The cost of the Gini-regularised plan for the average unit of demand.</summary>
internal sealed class Got : Measure
{
    public const string Name = "got";

    public static SumRollup Weighted { get; } = Rollup.WeightedMean(Name);

    public override IReadOnlyList<string> Stored => [Name];

    public override IReadOnlyList<Rollup> Rollups =>
        [
            Weighted,
            SpreadRollup.Mean("got_mean", Name),
            SpreadRollup.Quantile("got_median", Name, 0.5),
            SpreadRollup.Quantile("got_p90", Name, 0.9),
        ];

    public override void FromSolver(SolvedCell cell, Span<double> figures)
    {
        if (cell is { Solution: { } solution, Settings.Objective: Objective.Gini })
        {
            figures[0] = solution.Distance;
        }
    }
}
