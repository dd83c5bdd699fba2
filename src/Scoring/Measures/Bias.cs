using GotEval.Contracts;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Measures;

/// <summary>How far the forecast total is above the actual total, as a share of it.</summary>
internal sealed class Bias : Measure
{
    public static SumRollup Overall { get; } =
        Wape.PerActual("bias", Excess) with
        {
            Display = new("Bias", NumberStyle.SignedPercent, Place: 1),
        };

    public override IReadOnlyList<CellColumn> Columns =>
        [new("bias", cell => cell[Totals.Actual] is > 0 and var actual ? Excess(cell) / actual : null)];

    public override IReadOnlyList<Rollup> Rollups => [Overall];

    private static double? Excess(Figures cell) => cell[Totals.Forecast] - cell[Totals.Actual];
}
