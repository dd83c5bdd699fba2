using GotEval.Contracts;
using GotEval.Scoring.Measures;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Comparing;

/// <summary>Several aggregates taken together, such as a model's horizons.</summary>
internal sealed class Pooled(IEnumerable<Aggregate> aggregates)
{
    public IReadOnlyList<Aggregate> Rows { get; } = [.. aggregates];

    public long Cells => Rows.Sum(row => row.Cells);

    public long Scored => Rows.Sum(row => row.Scored);

    /// <summary>The weighted mean of the distance that the run's solver computes.</summary>
    public double? Score => Of(Got.Weighted) ?? Of(Sinkhorn.Weighted) ?? Of(Emd.Weighted);

    public double? By(RankMeasure measure) =>
        measure switch
        {
            RankMeasure.Got => Score,
            RankMeasure.Energy => Of(Energy.Weighted),
            RankMeasure.Emd => Of(Emd.Weighted),
            _ => Of(Wape.Overall),
        };

    public double? Of(SumRollup rollup) => rollup.Pool(Rows);
}
