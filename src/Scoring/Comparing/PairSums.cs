using GotEval.Contracts;
using GotEval.Scoring.Measures;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Comparing;

/// <summary>Sums over the cells that both a model and its rival scored on the same locales.</summary>
/// <remarks>The errors also cover those that have actuals and no score, or a forecast of nothing would be free.</remarks>
internal readonly record struct PairSums(long Cells, SideSums Model, SideSums Rival)
{
    public PairSums Swapped => new(Cells, Rival, Model);

    public static PairSums operator +(PairSums a, PairSums b) => new(a.Cells + b.Cells, a.Model + b.Model, a.Rival + b.Rival);

    public static PairSums Total(IEnumerable<PairSums> parts) => parts.Aggregate(default(PairSums), (sum, part) => sum + part);

    /// <summary>Whether a measure has anything to go by here.</summary>
    public bool Has(RankMeasure measure) =>
        Cells > 0 || (measure == RankMeasure.Wape && Model.Compared + Model.AbsoluteError + Rival.AbsoluteError > 0);

    /// <summary>Negative when the model is better.</summary>
    public double DifferenceBy(RankMeasure measure) => Model.By(measure) - Rival.By(measure);
}

/// <summary>One model's demand, and each measure times that demand. Energy is NaN if some cell lacks it.</summary>
/// <remarks>Distances are over the scored demand, <c>Actual</c>, and errors over all that was <c>Compared</c>.</remarks>
internal readonly record struct SideSums(
    double Actual,
    double Cost,
    double AbsoluteError,
    double EmdCost = 0,
    double EnergyCost = 0,
    double ThinGain = 0,
    double Compared = 0
)
{
    public SideSums ErrorsAlone => new(0, 0, AbsoluteError, Compared: Compared);

    public static SideSums Of(ScoreRow cell)
    {
        var (figures, actual) = (cell.Figures, cell.Actual);
        var emd = figures[Emd.Name] ?? 0;
        var sums = new SideSums(
            actual,
            actual * (figures[Got.Name] ?? figures[Sinkhorn.Name] ?? emd),
            cell.Worth * (figures[Wape.AbsoluteError] ?? 0),
            actual * emd,
            actual * (figures[Energy.Name] ?? double.NaN),
            actual * ThinDemand.MostGained(figures),
            actual
        );
        return cell is { IsScored: true, Actual: > 0 } ? sums : sums.ErrorsAlone;
    }

    public static SideSums operator +(SideSums a, SideSums b) =>
        new(
            a.Actual + b.Actual,
            a.Cost + b.Cost,
            a.AbsoluteError + b.AbsoluteError,
            a.EmdCost + b.EmdCost,
            a.EnergyCost + b.EnergyCost,
            a.ThinGain + b.ThinGain,
            a.Compared + b.Compared
        );

    public double By(RankMeasure measure) =>
        measure switch
        {
            RankMeasure.Got => Cost,
            RankMeasure.Energy => EnergyCost,
            RankMeasure.Emd => EmdCost,
            _ => AbsoluteError,
        } / DemandFor(measure);

    public double DemandFor(RankMeasure measure) => measure == RankMeasure.Wape ? Compared : Actual;
}
