using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Storage;

namespace GotEval.Running.Submitting;

/// <summary>Lays corrected rows over a parent's stored input. Shards that no correction touches are neither read nor written.</summary>
internal static class Corrections
{
    public static async Task<RunManifest> ApplyAsync(
        RunManifest parent,
        IEnumerable<ProductPeriod> ordered,
        ShardStore store,
        int locales,
        CancellationToken cancellationToken
    )
    {
        var builder = ManifestBuilder.From(parent, store, locales);
        using var corrections = ordered.GetEnumerator();
        var more = corrections.MoveNext();
        for (var index = 0; index < parent.Shards.Count; index++)
        {
            ProductPeriodKey? nextShard = index + 1 < parent.Shards.Count ? parent.Shards[index + 1].First : null;
            if (HasCorrectionBefore(nextShard))
            {
                var stored = await store.ReadDemandAsync(parent.Shards[index].Input, cancellationToken).ConfigureAwait(false);
                await builder
                    .AddAsync(
                        Overlay(stored.Objects(), TakeBefore(nextShard), (a, b) => a.Key.CompareTo(b.Key), Overlay),
                        cancellationToken
                    )
                    .ConfigureAwait(false);
            }
            else
            {
                builder.Keep(parent.Shards[index]);
            }
        }

        return builder.Build();

        bool HasCorrectionBefore(ProductPeriodKey? limit) => more && (limit is not { } key || corrections.Current.Key.CompareTo(key) < 0);

        IEnumerable<ProductPeriod> TakeBefore(ProductPeriodKey? limit)
        {
            for (; HasCorrectionBefore(limit); more = corrections.MoveNext())
            {
                yield return corrections.Current;
            }
        }
    }

    private static ProductPeriod Overlay(ProductPeriod stored, ProductPeriod corrected) =>
        new(
            stored.Key,
            stored.Actuals is null || corrected.Actuals is null
                ? corrected.Actuals ?? stored.Actuals
                : Overlay(stored.Actuals, corrected.Actuals),
            [
                .. Overlay(
                    stored.Forecasts,
                    corrected.Forecasts,
                    (a, b) => Series.Order.Compare(a.Series, b.Series),
                    (old, @new) => old with { Demand = Overlay(old.Demand, @new.Demand) }
                ),
            ]
        );

    private static LocaleValues Overlay(LocaleValues stored, LocaleValues corrected)
    {
        var rows = Overlay(
                stored.Locales.Zip(stored.Values),
                corrected.Locales.Zip(corrected.Values),
                (a, b) => a.First.CompareTo(b.First),
                (_, @new) => @new
            )
            .ToList();
        return new LocaleValues([.. rows.Select(row => row.First)], [.. rows.Select(row => row.Second)]);
    }

    /// <summary>Merges two ordered sequences, combining the items that both have.</summary>
    private static IEnumerable<T> Overlay<T>(IEnumerable<T> stored, IEnumerable<T> corrected, Comparison<T> compare, Func<T, T, T> combine)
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
