using GotEval.Scoring.Demand;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Measures;

/// <summary>The root of the mean squared error for each known locale of each cell.</summary>
internal sealed class Rmse : Measure
{
    private const string SquaredError = "squared_error";

    public override IReadOnlyList<string> Stored => [SquaredError];

    public override IReadOnlyList<CellColumn> Columns =>
        [new("rmse", cell => cell[SquaredError] / UntidyLocales.Compared(cell) is { } mean ? Math.Sqrt(mean) : null)];

    public override IReadOnlyList<Rollup> Rollups =>
        [
            Mae.PerLocale("rmse", cell => cell.Worth * cell.Worth * cell.Figures[SquaredError]) with
            {
                Outcome = Outcome.RootOfRatio,
                Display = new("RMSE", Place: 4),
            },
        ];

    public override void FromDemand(CellDemand demand, Span<double> figures)
    {
        ReadOnlySpan<double> forecast = demand.Forecast,
            actual = demand.Actual;
        var sum = 0.0;
        for (var locale = 0; locale < forecast.Length; locale++)
        {
            var error = forecast[locale] - actual[locale];
            sum += error * error;
        }

        figures[0] = sum;
    }
}
