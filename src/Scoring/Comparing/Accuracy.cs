using GotEval.Contracts;

namespace GotEval.Scoring.Comparing;

/// <summary>Scores are proved only so far, and a smaller difference is a tie.</summary>
/// <param name="CostScale">The run's cost scale.</param>
/// <param name="LargestCost">Null where the user set the scale, or time adds to the costs: the scale is then no bound on them.</param>
internal readonly record struct Accuracy(double CostScale, double? LargestCost)
{
    private const double Relative = 1e-7;
    private const double OfScale = 1e-9;

    public static Accuracy Of(RunInfo run) =>
        new(run.CostScale ?? 0, run.Settings is { CostScale: null, IsTimed: false } ? run.CostScale : null);

    /// <summary>Negative when the model is better, and zero when they tie or the measure is missing.</summary>
    public int Order(PairSums sums, RankMeasure measure)
    {
        var (ours, theirs) = (sums.Model.By(measure), sums.Rival.By(measure));

        // Energy is a square of errors, and exact to rounding, so a tiny one can still be told from another.
        var floor = measure switch
        {
            RankMeasure.Wape => 0,
            RankMeasure.Energy => OfScale * OfScale * CostScale,
            _ => OfScale * CostScale,
        };
        return Math.Abs(ours - theirs) > Math.Max(Relative * Math.Max(ours, theirs), floor) ? ours.CompareTo(theirs) : 0;
    }
}
