using GotEval.Contracts;
using GotEval.Scoring.Demand;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Measures;

/// <summary>The weighted absolute percentage error: Σ|forecast − actual| / Σ actual.</summary>
internal sealed class Wape : Measure
{
    public const string AbsoluteError = "absolute_error";

    private static readonly SumRollup Compared = Rollup.Sum("actual_compared", cell => cell.Actual) with { IsColumn = false };

    public static SumRollup Overall { get; } =
        PerActual("wape", cell => cell[AbsoluteError]) with
        {
            Display = new("WAPE", NumberStyle.Percent, Place: 2),
        };

    public override IReadOnlyList<string> Stored => [AbsoluteError];

    public override IReadOnlyList<CellColumn> Columns =>
        [new("wape", cell => cell[Totals.Actual] is > 0 and var actual ? cell[AbsoluteError] / actual : null)];

    public override IReadOnlyList<Rollup> Rollups => [Overall, Compared];

    /// <summary>
    /// An error in units as a share of the actual demand, over every cell that has actuals, or a zero forecast would be free.
    /// </summary>
    public static SumRollup PerActual(string name, Func<Figures, double?> error) =>
        Rollup.Ratio(
            name,
            cell => cell.HasActuals ? Term.Of(cell.Worth * error(cell.Figures), cell.Actual) : null,
            row => Compared.Of(row) ?? row.ActualTotal
        );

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
