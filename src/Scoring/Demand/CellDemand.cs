using GotEval.Contracts;
using GotEval.Contracts.Demand;

namespace GotEval.Scoring.Demand;

/// <summary>
/// One cell's demand over all locales, after the rules for absent, unknown and negative values. Reused from cell to cell.
/// </summary>
internal sealed class CellDemand
{
    private double[] _forecast = [];
    private double[] _actual = [];

    public ReadOnlySpan<double> Forecast => _forecast;

    public ReadOnlySpan<double> Actual => _actual;

    /// <summary><see cref="CellStatus.Scored"/> if the cell needs a solver, and otherwise why it does not.</summary>
    public CellStatus Status { get; private set; }

    public double ForecastTotal { get; private set; }

    public double ActualTotal { get; private set; }

    /// <summary>Locales with no forecast row, taken as zero.</summary>
    public int Missing { get; private set; }

    /// <summary>Locales left out of both sides because a value was unknown.</summary>
    public int Unknown { get; private set; }

    /// <summary>Negative values taken as zero.</summary>
    public int Clipped { get; private set; }

    public void Load(LocaleValues forecast, LocaleValues? actuals, int locales)
    {
        Spread(forecast, ref _forecast, locales);
        Spread(actuals, ref _actual, locales);
        double forecastTotal = 0,
            actualTotal = 0;
        int unknown = 0,
            clipped = 0;
        for (var locale = 0; locale < locales; locale++)
        {
            ref double f = ref _forecast[locale],
                a = ref _actual[locale];
            if (double.IsNaN(f) || double.IsNaN(a))
            {
                unknown++;
                f = a = 0;
            }

            clipped += (f < 0 ? 1 : 0) + (a < 0 ? 1 : 0);
            f = f > 0 ? f : 0;
            a = a > 0 ? a : 0;
            forecastTotal += f;
            actualTotal += a;
        }

        (ForecastTotal, ActualTotal) = (forecastTotal, actualTotal);
        (Missing, Unknown, Clipped) = (locales - forecast.Locales.Length, unknown, clipped);
        Status =
            actuals is null ? CellStatus.NoActuals
            : actualTotal == 0 ? CellStatus.ZeroActual
            : forecastTotal == 0 ? CellStatus.ZeroForecast
            : CellStatus.Scored;
    }

    private static void Spread(LocaleValues? rows, ref double[] dense, int locales)
    {
        Array.Resize(ref dense, locales);
        Array.Clear(dense);
        for (var row = 0; row < rows?.Locales.Length; row++)
        {
            dense[rows.Locales[row]] = rows.Values[row];
        }
    }
}
