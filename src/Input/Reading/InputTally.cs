using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Reading;
using GotEval.Input.Merging;

namespace GotEval.Input.Reading;

/// <summary>The findings of all lots, taken in their order.</summary>
internal sealed class InputTally(int locales)
{
    public Dictionary<string, ProductTally> Products { get; } = [];

    /// <summary>The periods that have rows.</summary>
    public SortedDictionary<string, Sides> Periods { get; } = new(StringComparer.Ordinal);

    public WeightedSum[] Locales { get; } = new WeightedSum[locales];

    public SortedSet<Series> Series { get; } = new(Contracts.Series.Order);

    public LoneKeys OnlyForecasts { get; private set; } = new(0, []);

    public LoneKeys OnlyActuals { get; private set; } = new(0, []);

    public RepeatFindings Repeats { get; private set; } = new(0, 0, [], []);

    public void Add(LotJob lot, LotFindings found)
    {
        foreach (var (name, sides, actuals) in found.Products)
        {
            ref var product = ref CollectionsMarshal.GetValueRefOrAddDefault(Products, name, out _);
            product = new(product.Product ?? name, product.Sides | sides, product.Actuals + actuals);
        }

        foreach (var (period, sides) in lot.Periods.Zip(found.Periods).Where(period => period.Second != Sides.None))
        {
            Periods[period] = Periods.GetValueOrDefault(period) | sides;
        }

        for (var i = 0; i < Locales.Length; i++)
        {
            Locales[i] += found.Locales[i];
        }

        Series.UnionWith(found.Series);
        (OnlyForecasts, OnlyActuals) = (Join(OnlyForecasts, found.OnlyForecasts), Join(OnlyActuals, found.OnlyActuals));
        Repeats = new(
            Repeats.Summed + found.Repeats.Summed,
            Repeats.Replaced + found.Repeats.Replaced,
            [.. Repeats.Revised.Union(found.Repeats.Revised)],
            [.. Repeats.Conflicts.Concat(found.Repeats.Conflicts).Take(RepeatedRows.MostConflicts)]
        );
    }

    private static LoneKeys Join(LoneKeys earlier, LoneKeys later) =>
        new(earlier.Count + later.Count, [.. earlier.First.Concat(later.First).Take(LotTally.Shown)]);
}
