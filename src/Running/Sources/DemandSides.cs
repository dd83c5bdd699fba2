using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scorecards;

namespace GotEval.Running.Sources;

/// <summary>A product and period, side by side. A side is a forecast, named by its series, or the actuals, named by null.</summary>
internal static class DemandSides
{
    /// <summary>Stands for rows that exist and cannot be had, as after a prune.</summary>
    public static LocaleValues Lost { get; } = new([], []);

    public static bool IsLost(this LocaleValues? rows) => ReferenceEquals(rows, Lost);

    /// <summary>Two unknown values are alike, and so are two sides that are both lost.</summary>
    public static bool AreAlike(LocaleValues? a, LocaleValues? b) =>
        ReferenceEquals(a, b)
        || (a is not null && b is not null && a.Locales.AsSpan().SequenceEqual(b.Locales) && a.Values.AsSpan().SequenceEqual(b.Values));

    extension(ProductPeriod demand)
    {
        public bool IsEmpty => demand is { Actuals: null, Forecasts: [] };

        public LocaleValues? RowsOf(Series? side) =>
            side is { } series ? Array.Find(demand.Forecasts, forecast => forecast.Series == series)?.Demand : demand.Actuals;

        /// <summary>Null where there is no such row.</summary>
        public double? ValueOf(RowKey key, LocaleNumbers locales) =>
            demand.RowsOf(key.Series) is { } rows
            && locales.Of(key.Locale) is { } locale
            && Array.BinarySearch(rows.Locales, locale) is >= 0 and var at
                ? rows.Values[at]
                : null;

        /// <summary>Sets each row, or removes it where its value is null. A side that is left with no row goes.</summary>
        public ProductPeriod WithRows(IEnumerable<(RowKey Key, double? Value)> rows, LocaleNumbers locales)
        {
            foreach (var side in rows.GroupBy(row => row.Key.Series))
            {
                var old = demand.RowsOf(side.Key) ?? new([], []);
                var values = new SortedList<ushort, double>(old.Locales.Zip(old.Values).ToDictionary());
                foreach (var (key, value) in side)
                {
                    if (locales.Of(key.Locale) is not { } locale)
                    {
                        continue;
                    }

                    values.Remove(locale);
                    if (value is { } known)
                    {
                        values.Add(locale, known);
                    }
                }

                demand = demand.WithSide(side.Key, values.Count == 0 ? null : new([.. values.Keys], [.. values.Values]));
            }

            return demand;
        }

        public ProductPeriod WithSide(Series? side, LocaleValues? rows) =>
            side is not { } series
                ? demand with
                {
                    Actuals = rows,
                }
                : demand with
                {
                    Forecasts =
                    [
                        .. demand
                            .Forecasts.Where(forecast => forecast.Series != series)
                            .Concat(rows is null ? [] : [new(series, rows)])
                            .OrderBy(forecast => forecast.Series, Series.Order),
                    ],
                };
    }
}
