using GotEval.Contracts;
using GotEval.Scoring.Demand;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Measures;

/// <summary>Each side's demand, summed over the known locales.</summary>
internal sealed class Totals : Measure
{
    public const string Forecast = "forecast_total";
    public const string Actual = ScoreRow.ActualTotal;

    public override IReadOnlyList<string> Stored => [Forecast, Actual];

    public override void FromDemand(CellDemand demand, Span<double> figures) =>
        (figures[0], figures[1]) = (demand.ForecastTotal, demand.Status == CellStatus.NoActuals ? double.NaN : demand.ActualTotal);
}
