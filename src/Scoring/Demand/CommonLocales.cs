using GotEval.Contracts;
using GotEval.Contracts.Demand;

namespace GotEval.Scoring.Demand;

/// <summary>
/// Puts the models of a product, period and horizon on the same locales, so that none gains by leaving hard ones unknown.
/// </summary>
internal static class CommonLocales
{
    /// <summary>The demand with each locale that any model leaves unknown made unknown for all, if the settings ask for that.</summary>
    public static ProductPeriod Apply(ProductPeriod demand, int locales, ScoreSettings settings)
    {
        if (!settings.CommonLocales)
        {
            return demand;
        }

        var unknown = demand
            .Forecasts.GroupBy(forecast => forecast.Series.Horizon)
            .ToDictionary(
                horizon => horizon.Key,
                horizon => horizon.SelectMany(forecast => UnknownIn(forecast.Demand, locales, settings)).ToHashSet()
            );
        return demand with
        {
            Forecasts = Array.ConvertAll(demand.Forecasts, forecast =>
                forecast with
                {
                    Demand = Without(forecast.Demand, unknown[forecast.Series.Horizon]),
                }
            ),
        };
    }

    /// <summary>The locales at which a forecast is unknown.</summary>
    public static IEnumerable<ushort> UnknownIn(LocaleValues forecast, int locales, ScoreSettings settings) =>
        forecast
            .Locales.Where((_, row) => double.IsNaN(forecast.Values[row]))
            .Concat(
                settings.AbsentForecasts == AbsentRule.Unknown
                    ? Enumerable.Range(0, locales).Select(locale => (ushort)locale).Except(forecast.Locales)
                    : []
            );

    private static LocaleValues Without(LocaleValues rows, HashSet<ushort> unknown)
    {
        if (unknown.Count == 0)
        {
            return rows;
        }

        ushort[] locales = [.. unknown.Union(rows.Locales).Order()];
        return new(
            locales,
            Array.ConvertAll(locales, locale =>
                unknown.Contains(locale) ? double.NaN : rows.Values[Array.BinarySearch(rows.Locales, locale)]
            )
        );
    }
}
