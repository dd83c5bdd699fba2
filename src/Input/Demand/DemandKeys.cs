using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Findings;
using GotEval.Input.Periods;
using GotEval.Input.Sorting;

namespace GotEval.Input.Demand;

/// <summary>The final keys of all tables, numbered in their stored order so that rows sort as integers.</summary>
internal sealed class DemandKeys
{
    private readonly IReadOnlyList<DemandTable> _tables;
    private readonly ProductNames _products;
    private readonly int _productCount;
    private readonly string[] _periods;
    private readonly int[] _periodOfSlice;

    public DemandKeys(IReadOnlyList<DemandTable> tables, ParentRun? parent, ReadContext context)
    {
        _tables = tables;
        _products = new ProductNames(tables, parent, context);
        _productCount = _products.Names.Length;
        Slices = [.. tables.SelectMany(table => table.Slices)];

        PeriodCalendar.Label([.. tables.SelectMany(table => table.Periods)], parent?.Periods ?? [], context.DateFormat, context.Problems);
        (_periods, _periodOfSlice) = Rank(Array.ConvertAll(Slices, slice => slice.Periods.Labels[slice.Period]), StringComparer.Ordinal);

        var series = SeriesNames.Of(Slices, parent, context.Problems);
        (Vectors, VectorOfSlice) = Rank(
            [
                .. Slices.Select(
                    (slice, i) => new VectorKey(slice.IsActual, series[i], slice.IsActual && slice.File.Table == TableKind.Data)
                ),
            ],
            VectorKey.Order
        );
    }

    /// <summary>The slices of all tables, one table after another.</summary>
    public Slice[] Slices { get; }

    /// <summary>The vectors that a product and period can have, forecasts first and in <see cref="Series.Order"/>.</summary>
    public VectorKey[] Vectors { get; }

    public int[] VectorOfSlice { get; }

    /// <summary>A number that orders renumbered rows as <see cref="ProductPeriodKey"/> orders their keys.</summary>
    [MethodImpl(Hot.Inline)]
    public long SortKey(in DemandRow row) => ((long)_periodOfSlice[row.Slice] * _productCount) + row.Product;

    public ProductPeriodKey KeyOf(in DemandRow row) => new(new Period(_periods[_periodOfSlice[row.Slice]]), _products.Names[row.Product]);

    /// <summary>Rewrites a table's rows with the final numbers of their keys, and the values that their decimal marks call for.</summary>
    public Action<Span<DemandRow>> Renumbering(DemandTable table)
    {
        var products = _products.RanksOf(table);
        var firstSlice = _tables.TakeWhile(other => other != table).Sum(other => other.Slices.Count);
        var hasDecimalCommas = table.Slices.Any(slice => slice.Values.Numbers.HasDecimalComma);
        return [MethodImpl(Hot.Loop)]
        (rows) =>
        {
            foreach (ref var row in rows)
            {
                row.Product = products[row.Product];
                row.Slice += firstSlice;
                if (hasDecimalCommas)
                {
                    row.Value = Slices[row.Slice].Values.Numbers.Final(row.Value, row.Form);
                }
            }
        };
    }

    /// <summary>The distinct items in order, and the place of each item among them.</summary>
    public static (T[] Distinct, int[] Ranks) Rank<T>(T[] items, IComparer<T> order)
        where T : notnull
    {
        var ranks = new Dictionary<T, int>();
        foreach (var item in items)
        {
            ranks.TryAdd(item, 0);
        }

        var distinct = ranks.Keys.ToArray();
        Array.Sort(distinct, order);
        for (var i = 0; i < distinct.Length; i++)
        {
            ranks[distinct[i]] = i;
        }

        return (distinct, Array.ConvertAll(items, item => ranks[item]));
    }
}

/// <summary>Names a vector of demand over the locales, within one product and period.</summary>
/// <param name="IsActual">Whether it holds actuals.</param>
/// <param name="Series">Its series. A table that has both sides repeats the actuals for each series, and the copies must agree.</param>
/// <param name="IsCopy">Whether it is such a copy.</param>
internal sealed record VectorKey(bool IsActual, Series Series, bool IsCopy)
{
    public static IComparer<VectorKey> Order { get; } =
        Comparer<VectorKey>.Create(
            (a, b) =>
                a.IsActual != b.IsActual ? a.IsActual.CompareTo(b.IsActual)
                : a.IsCopy != b.IsCopy ? a.IsCopy.CompareTo(b.IsCopy)
                : Series.Order.Compare(a.Series, b.Series)
        );
}
