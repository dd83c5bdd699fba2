using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Demand;
using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;
using GotEval.Input.Sorting;

namespace GotEval.Input.Keys;

/// <summary>The final keys of all tables, numbered in their stored order so that rows sort as integers.</summary>
internal sealed class DemandKeys
{
    /// <summary>The vector of a slice whose values are left out.</summary>
    public const int NoVector = -1;

    private readonly IReadOnlyList<DemandTable> _tables;
    private readonly ProductNames _products;

    private readonly string[] _periods;
    private readonly int[] _periodOfSlice;

    public DemandKeys(IReadOnlyList<DemandTable> tables, ParentRun? parent, ReadContext context)
    {
        _tables = tables;
        _products = new ProductNames(tables, parent, context);

        Slices = [.. tables.SelectMany(table => table.Slices)];

        PeriodCalendar.Label([.. tables.SelectMany(table => table.Periods)], parent?.Periods ?? [], context.Calendar, context.Problems);
        var series = SeriesNames.Of(Slices, parent, context.Calendar, context.Problems);
        Keyed = [.. Slices.Select((slice, i) => new KeyedSlice(slice, i, series[i]))];
        Amounts = new Amounts(tables, _products);
        LeaveOutTotals();
        if (context.Calendar.Pool is { } span && context.Problems.IsEmpty)
        {
            context.Problems.Attempt(() => Pool.Apply(span, Keyed, Amounts, context));
        }

        (_periods, _periodOfSlice) = Ranking.Of(Array.ConvertAll(Keyed, slice => slice.Period), StringComparer.Ordinal);
        Order = new RowOrder(_periodOfSlice, _products.Names.Length);
        (Vectors, var ranks) = Ranking.Of([.. Keyed.Select(VectorKey.Of)], VectorKey.Order);
        VectorOfSlice = Array.ConvertAll(Keyed, slice => slice.IsLeftOut ? NoVector : ranks[slice.Index]);
    }

    /// <summary>What each of <see cref="Slices"/> is scored as.</summary>
    public KeyedSlice[] Keyed { get; }

    /// <summary>How much each slice holds. Ask before the rows are renumbered.</summary>
    public Amounts Amounts { get; }

    /// <summary>The slices of all tables, one table after another.</summary>
    public Slice[] Slices { get; }

    /// <summary>The vectors that a product and period can have, forecasts first and in <see cref="Series.Order"/>.</summary>
    public VectorKey[] Vectors { get; }

    public int[] VectorOfSlice { get; }

    public RowOrder Order { get; }

    public IReadOnlyList<string> Products => _products.Names;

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
