using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GotEval.Input.Demand;
using GotEval.Input.Fields;
using GotEval.Input.Sorting;

namespace GotEval.Input.Keys;

/// <summary>How much demand each slice holds, over the products that both sides have. It tells a week's value from a day's.</summary>
/// <remarks>It costs two passes over the rows, so it is worked out only when dates leave a doubt.</remarks>
internal sealed class Amounts(IReadOnlyList<DemandTable> tables, string unnamed)
{
    private double[]? _totals;

    /// <summary>For slices whose rows are no longer at hand.</summary>
    public static Amounts Of(double[] totals) => new([], "") { _totals = totals };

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
        var (sides, totals, first) = (new Dictionary<string, int>(), new double[tables.Sum(table => table.Slices.Count)], 0);
        foreach (var table in tables)
        {
            ForEachProduct(table, (product, rows) =>
            {
                ref var seen = ref CollectionsMarshal.GetValueRefOrAddDefault(sides, product, out _);
                foreach (ref readonly var row in rows)
                {
                    seen |= table.Slices[row.Slice].IsActual ? 1 : 2;
                }
            });
        }

        foreach (var table in tables)
        {
            ForEachProduct(table, (product, rows) =>
            {
                foreach (ref readonly var row in sides[product] == Both ? rows : [])
                {
                    totals[first + row.Slice] += row.Value > 0 ? table.Slices[row.Slice].Values.Numbers.Final(row.Value, row.Form) : 0;
                }
            });
            first += table.Slices.Count;
        }

        return totals;
    }

    private void ForEachProduct(DemandTable table, Action<string, ReadOnlySpan<DemandRow>> visit) =>
        table.Rows.Visit(
            [MethodImpl(Hot.Loop)]
            (batch) =>
            {
                var rows = batch.Rows;
                for (int start = 0, end = 0; start < rows.Length; start = end)
                {
                    while (++end < rows.Length && rows[end].Product == rows[start].Product) { }
                    visit(batch.NameAt(rows[start].Product) is { IsEmpty: false } name ? NameBytes.Read(name) : unnamed, rows[start..end]);
                }
            }
        );
}
