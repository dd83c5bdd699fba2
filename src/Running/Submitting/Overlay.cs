using GotEval.Contracts;
using GotEval.Contracts.Demand;

namespace GotEval.Running.Submitting;

/// <summary>One product and period with corrected rows laid over its stored ones.</summary>
internal static class Overlay
{
    public static ProductPeriod Of(ProductPeriod stored, ProductPeriod corrected) =>
        new(
            stored.Key,
            stored.Actuals is null || corrected.Actuals is null
                ? corrected.Actuals ?? stored.Actuals
                : Of(stored.Actuals, corrected.Actuals),
            [
                .. Of(
                    stored.Forecasts,
                    corrected.Forecasts,
                    (a, b) => Series.Order.Compare(a.Series, b.Series),
                    (old, @new) => old with { Demand = Of(old.Demand, @new.Demand) }
                ),
            ]
        );

    private static LocaleValues Of(LocaleValues stored, LocaleValues corrected)
    {
        var rows = Of(
                stored.Locales.Zip(stored.Values),
                corrected.Locales.Zip(corrected.Values),
                (a, b) => a.First.CompareTo(b.First),
                (_, @new) => @new
            )
            .ToList();
        return new LocaleValues([.. rows.Select(row => row.First)], [.. rows.Select(row => row.Second)]);
    }

    /// <summary>Merges two ordered sequences, combining the items that both have.</summary>
    private static IEnumerable<T> Of<T>(IEnumerable<T> stored, IEnumerable<T> corrected, Comparison<T> compare, Func<T, T, T> combine)
    {
        using IEnumerator<T> old = stored.GetEnumerator(),
            @new = corrected.GetEnumerator();
        var (hasOld, hasNew) = (old.MoveNext(), @new.MoveNext());
        while (hasOld || hasNew)
        {
            var order =
                !hasNew ? -1
                : !hasOld ? 1
                : compare(old.Current, @new.Current);
            yield return order < 0 ? old.Current
            : order > 0 ? @new.Current
            : combine(old.Current, @new.Current);
            hasOld = order > 0 ? hasOld : old.MoveNext();
            hasNew = order < 0 ? hasNew : @new.MoveNext();
        }
    }
}
