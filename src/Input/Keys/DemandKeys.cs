using GotEval.Contracts;
using GotEval.Contracts.Reading;
using GotEval.Input.Demand;
using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;
using GotEval.Input.Sorting;
using GotEval.Input.Tables;

namespace GotEval.Input.Keys;

/// <summary>The final keys of all tables, other than products, numbered in their stored order.</summary>
internal sealed class DemandKeys
{
    /// <summary>The vector of a slice whose values are left out.</summary>
    public const int NoVector = -1;

    private static readonly Comparer<VectorKey> VectorOrder = Comparer<VectorKey>.Create(
        (a, b) =>
            a.IsActual != b.IsActual ? a.IsActual.CompareTo(b.IsActual)
            : a.IsCopy != b.IsCopy ? a.IsCopy.CompareTo(b.IsCopy)
            : Series.Order.Compare(a.Series, b.Series)
    );

    public DemandKeys(IReadOnlyList<DemandTable> tables, ParentRun? parent, ReadContext context)
    {
        Unnamed = UnnamedProduct.Of(tables, parent, context);
        Slices = [.. tables.SelectMany(table => table.Slices)];

        var known = parent?.Periods ?? context.Apart?.Periods ?? [];
        PeriodCalendar.Label([.. tables.SelectMany(table => table.Periods)], known, context.Calendar, context.Problems);
        var series = SeriesNames.Of(Slices, parent, context);
        Keyed = [.. Slices.Select((slice, i) => new KeyedSlice(slice, i, series[i]))];
        Amounts = new Amounts(tables, Unnamed);
        LeaveOutTotals();
        if (context.Apart is not null)
        {
            foreach (var file in Keyed.GroupBy(keyed => keyed.Slice.File))
            {
                var prefix = FilesApart.PrefixOf(file.Key.TableName, file.Key.Name);
                file.ToList().ForEach(keyed => keyed.Period = prefix + keyed.Period);
            }
        }
        else if (context.Calendar.Pool is { } span && context.Problems.IsEmpty)
        {
            context.Problems.Attempt(() => Pool.Apply(span, Keyed, Amounts, context));
        }

        (Periods, PeriodOfSlice) = Ranking.Of(Array.ConvertAll(Keyed, slice => slice.Period), StringComparer.Ordinal);
        (Vectors, var ranks) = Ranking.Of([.. Keyed.Select(VectorOf)], VectorOrder);
        VectorOfSlice = Array.ConvertAll(Keyed, slice => slice.IsLeftOut ? NoVector : ranks[slice.Index]);
    }

    /// <summary>What each of <see cref="Slices"/> is scored as.</summary>
    public KeyedSlice[] Keyed { get; }

    /// <summary>How much each slice holds.</summary>
    public Amounts Amounts { get; }

    /// <summary>The slices of all tables, one table after another.</summary>
    public Slice[] Slices { get; }

    /// <summary>The vectors that a product and period can have, forecasts first and in <see cref="Series.Order"/>.</summary>
    public VectorKey[] Vectors { get; }

    public int[] VectorOfSlice { get; }

    /// <summary>The periods' labels, in stored order.</summary>
    public string[] Periods { get; }

    public int[] PeriodOfSlice { get; }

    /// <summary>The product of rows that name none, or empty if there are no such rows.</summary>
    public string Unnamed { get; }

    private static VectorKey VectorOf(KeyedSlice keyed) =>
        new(keyed.Slice.IsActual, keyed.Series, keyed.Slice is { IsActual: true, File.Table: TableKind.Data });

    /// <summary>Beside other periods, one called <c>Total</c> is their sum.</summary>
    private void LeaveOutTotals()
    {
        var labels = Slices.Select(slice => slice.Label).ToHashSet();
        var totals = labels.Where(label => TotalLabel.Is(label)).ToHashSet();
        foreach (var total in Keyed.Where(slice => totals.Count < labels.Count && totals.Contains(slice.Period)))
        {
            total.IsLeftOut = true;
            total.Slice.File.Note($"skipped the period {Wording.Quote(total.Period)}, which is the sum of the others.");
        }
    }
}
