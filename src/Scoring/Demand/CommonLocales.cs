using GotEval.Contracts;
using GotEval.Contracts.Demand;

namespace GotEval.Scoring.Demand;

/// <summary>
/// Puts the models of a product, period and horizon on the same locales, so that none gains by leaving hard ones unknown.
/// </summary>
internal static class CommonLocales
{
    /// <summary>Makes a cell's forecast unknown wherever that of another model at its horizon is.</summary>
    public static void Apply(DemandShard shard, int cell, ScoreSettings settings, Span<double> forecast)
    {
        var own = shard.Cells[cell];
        foreach (ref readonly var rival in shard.Cells.Slice(shard.Groups[own.Group].FirstCell, shard.Groups[own.Group].Cells))
        {
            if (rival.Series.Horizon == own.Series.Horizon)
            {
                MarkUnknown(shard[rival.Forecast], settings, forecast);
            }
        }
    }

    /// <summary>The locales at which a forecast is unknown.</summary>
    public static IEnumerable<int> UnknownIn(LocaleValues forecast, int locales, ScoreSettings settings)
    {
        var marks = new double[locales];
        MarkUnknown(new DemandRows(forecast.Locales, forecast.Values), settings, marks);
        return Enumerable.Range(0, locales).Where(locale => double.IsNaN(marks[locale]));
    }

    private static void MarkUnknown(DemandRows rows, ScoreSettings settings, Span<double> marks)
    {
        for (int locale = 0, row = 0; locale < marks.Length; locale++)
        {
            var hasRow = row < rows.Count && rows.Locales[row] == locale;
            if (hasRow ? double.IsNaN(rows.Values[row++]) : settings.AbsentForecasts == AbsentRule.Unknown)
            {
                marks[locale] = double.NaN;
            }
        }
    }
}
