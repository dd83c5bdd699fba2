using System.Runtime.CompilerServices;
using GotEval.Input.Demand;
using GotEval.Input.Fields;

namespace GotEval.Input.Keys;

/// <summary>How much demand each slice holds, over the products that both sides have. It tells a week's value from a day's.</summary>
/// <remarks>It costs two passes over the rows, so it is worked out only when dates leave a doubt.</remarks>
internal sealed class Amounts(IReadOnlyList<DemandTable> tables, ProductNames products)
{
    private double[]? _totals;

    /// <summary>The mean total of one period of one series, among these slices.</summary>
    public double PerPeriod(IEnumerable<KeyedSlice> slices)
    {
        _totals ??= Total();
        var periods = slices.GroupBy(keyed =>
            (keyed.Series, keyed.Slice.Label, keyed.Slice.Kind, keyed.Slice.Variant, keyed.Slice.Published)
        );
        return periods.Select(period => period.Sum(keyed => _totals[keyed.Index])).DefaultIfEmpty().Average();
    }

    private double[] Total()
    {
        const int Both = 3;
        var (sides, totals) = (new byte[products.Names.Length], new double[tables.Sum(table => table.Slices.Count)]);
        foreach (var table in tables)
        {
            var (ranks, side) = (products.RanksOf(table), table.Slices.ConvertAll(slice => (byte)(slice.IsActual ? 1 : 2)).ToArray());
            table.Rows.Visit(
                [MethodImpl(Hot.Loop)]
                (rows) =>
                {
                    foreach (ref readonly var row in rows)
                    {
                        sides[ranks[row.Product]] |= side[row.Slice];
                    }
                }
            );
        }

        var first = 0;
        foreach (var table in tables)
        {
            var (ranks, numbers) = (products.RanksOf(table), table.Slices.ConvertAll(slice => slice.Values.Numbers).ToArray());
            table.Rows.Visit(
                [MethodImpl(Hot.Loop)]
                (rows) =>
                {
                    foreach (ref readonly var row in rows)
                    {
                        totals[first + row.Slice] +=
                            row.Value > 0 && sides[ranks[row.Product]] == Both ? numbers[row.Slice].Final(row.Value, row.Form) : 0;
                    }
                }
            );
            first += table.Slices.Count;
        }

        return totals;
    }
}
