using GotEval.Contracts;
using GotEval.Contracts.Demand;

namespace GotEval.Input.Reading;

/// <summary>Counts what joins and what does not, and the values that scoring would count in its warning.</summary>
internal sealed class JoinTally(int localeCount)
{
    public KeySample Joined { get; } = new();

    public KeySample OnlyForecasts { get; } = new();

    public KeySample OnlyActuals { get; } = new();

    public SortedSet<Series> Series { get; } = new(Contracts.Series.Order);

    public long Cells { get; private set; }

    public long CellsWithActuals { get; private set; }

    /// <summary>Locales with no forecast row, over all cells.</summary>
    public long MissingForecasts { get; private set; }

    public long UnknownValues { get; private set; }

    public long NegativeValues { get; private set; }

    public void Add(ProductPeriod demand)
    {
        (
            demand.Actuals is null ? OnlyForecasts
            : demand.Forecasts.Length == 0 ? OnlyActuals
            : Joined
        ).Add(demand.Key);
        Cells += demand.Forecasts.Length;
        CellsWithActuals += demand.Actuals is null ? 0 : demand.Forecasts.Length;
        foreach (var forecast in demand.Forecasts)
        {
            Series.Add(forecast.Series);
            MissingForecasts += (localeCount * StepsOf(forecast.Demand, demand.Actuals)) - forecast.Demand.Locales.Length;
            CountOddValues(forecast.Demand.Values);
        }

        if (demand is { Actuals: { } actuals, Forecasts.Length: > 0 })
        {
            CountOddValues(actuals.Values);
        }
    }

    /// <summary>One, unless demand keeps its own period: then each step counts at which either side has a row.</summary>
    private int StepsOf(LocaleValues forecast, LocaleValues? actuals) =>
        forecast.Locales is [.., var last] && last >= localeCount || actuals?.Locales is [.., var other] && other >= localeCount
            ? forecast.Locales.Concat(actuals?.Locales ?? []).DistinctBy(place => place / localeCount).Count()
            : 1;

    private void CountOddValues(double[] values)
    {
        foreach (var value in values)
        {
            UnknownValues += double.IsNaN(value) ? 1 : 0;
            NegativeValues += value < 0 ? 1 : 0;
        }
    }
}
