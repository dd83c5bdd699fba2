using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Measures;

/// <summary>The column for demand that a series did not forecast. No cell adds to it: it comes from the cells that are missing.</summary>
internal sealed class Unforecast : Measure
{
    public override IReadOnlyList<Rollup> Rollups => [Rollup.Sum("actual_unforecast", _ => null)];
}
