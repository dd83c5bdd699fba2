using GotEval.Scoring.Demand;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Measures;

/// <summary>The weighted absolute percentage error: Σ|forecast − actual| / Σ actual.</summary>
internal sealed class Wape : Measure
{
    public const string AbsoluteError = "absolute_error";

    public static SumRollup Overall { get; } =
        Rollup.Ratio("wape", cell => cell.IsScored ? Term.Of(cell.Figures[AbsoluteError], cell.Actual) : null, row => row.ActualTotal) with
        {
            Display = new("WAPE", NumberStyle.Percent, Place: 2),
        };

    public override IReadOnlyList<string> Stored => [AbsoluteError];

    public override IReadOnlyList<CellColumn> Columns =>
        [new("wape", cell => cell[Totals.Actual] is > 0 and var actual ? cell[AbsoluteError] / actual : null)];

    public override IReadOnlyList<Rollup> Rollups => [Overall];

    public override void FromDemand(CellDemand demand, Span<double> figures)
    {
        ReadOnlySpan<double> forecast = demand.Forecast,
            actual = demand.Actual;
        var sum = 0.0;
        for (var locale = 0; locale < forecast.Length; locale++)
        {
            sum += Math.Abs(forecast[locale] - actual[locale]);
        }

        figures[0] = sum;
    }
}
