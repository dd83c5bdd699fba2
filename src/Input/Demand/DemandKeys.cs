using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Periods;
using GotEval.Input.Sorting;
using GotEval.Input.Tables;

namespace GotEval.Input.Demand;

/// <summary>The final keys of all tables, numbered in their stored order so that rows sort as integers.</summary>
internal sealed class DemandKeys
{
    private readonly IReadOnlyList<DemandTable> _tables;
    private readonly ProductNames _products;

    private readonly string[] _periods;
    private readonly int[] _periodOfSlice;

    public DemandKeys(IReadOnlyList<DemandTable> tables, ParentRun? parent, ReadContext context)
    {
        _tables = tables;
        _products = new ProductNames(tables, parent, context);

        Slices = [.. tables.SelectMany(table => table.Slices)];

        PeriodCalendar.Label([.. tables.SelectMany(table => table.Periods)], parent?.Periods ?? [], context.DateFormat, context.Problems);
        (_periods, _periodOfSlice) = Ranking.Of(
            Array.ConvertAll(Slices, slice => slice.Periods.Labels[slice.Period]),
            StringComparer.Ordinal
        );

        Order = new RowOrder(_periodOfSlice, _products.Names.Length);
        var series = SeriesNames.Of(Slices, parent, context.Problems);
        (Vectors, VectorOfSlice) = Ranking.Of(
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
}
