using GotEval.Contracts;
using GotEval.Contracts.Demand;

namespace GotEval.Grains.Cells;

/// <summary>
/// One cell's demand over all locales, after the rules for absent, unknown and negative values. Reused from cell to cell.
/// </summary>
internal sealed class CellDemand
{
    private double[] _forecast = [];
    private double[] _actual = [];

    public ReadOnlySpan<double> Forecast => _forecast;

    public ReadOnlySpan<double> Actual => _actual;

    public double ForecastTotal { get; private set; }

    public double ActualTotal { get; private set; }

    /// <summary>
    /// Takes in a cell, and returns all its figures that need no solver. The status is <see cref="CellStatus.Scored"/> if it needs one.
    /// </summary>
    public CellScore Load(CellKey key, LocaleValues forecast, LocaleValues? actuals, int locales)
    {
        Spread(forecast, ref _forecast, locales);
        Spread(actuals, ref _actual, locales);
        double forecastTotal = 0,
            actualTotal = 0,
            absoluteError = 0,
            squaredError = 0;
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
            absoluteError += Math.Abs(f - a);
            squaredError += (f - a) * (f - a);
        }

        (ForecastTotal, ActualTotal) = (forecastTotal, actualTotal);
        var status =
            actuals is null ? CellStatus.NoActuals
            : actualTotal == 0 ? CellStatus.ZeroActual
            : forecastTotal == 0 ? CellStatus.ZeroForecast
            : CellStatus.Scored;
        return new CellScore(key, status)
        {
            ForecastTotal = forecastTotal,
            ActualTotal = actuals is null ? null : actualTotal,
            AbsoluteError = absoluteError,
            SquaredError = squaredError,
            KnownLocales = locales - unknown,
            MissingLocales = locales - forecast.Locales.Length,
            UnknownLocales = unknown,
            Clipped = clipped,
        };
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
