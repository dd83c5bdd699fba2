using System.Runtime.InteropServices;

namespace GotEval.Contracts.Demand;

/// <summary>The demand of consecutive products and periods, in columns. It is filled in stored order, and then only read.</summary>
[GenerateSerializer, Immutable]
internal sealed class DemandShard(int rows = 0)
{
    [Id(0)]
    private readonly List<DemandGroup> _groups = [];

    [Id(1)]
    private readonly List<DemandCell> _cells = [];

    [Id(2)]
    private ushort[] _locales = GC.AllocateUninitializedArray<ushort>(rows);

    [Id(3)]
    private double[] _values = GC.AllocateUninitializedArray<double>(rows);

    /// <summary>Each product and period. One with actuals and no forecast has no cell.</summary>
    public ReadOnlySpan<DemandGroup> Groups => CollectionsMarshal.AsSpan(_groups);

    public ReadOnlySpan<DemandCell> Cells => CollectionsMarshal.AsSpan(_cells);

    /// <summary>The rows of all forecasts and actuals.</summary>
    [Id(4)]
    public int RowCount { get; private set; }

    public DemandRows this[RowRange range] => new(_locales.AsSpan(range.Start, range.Count), _values.AsSpan(range.Start, range.Count));

    public static DemandShard Of(IEnumerable<ProductPeriod> ordered)
    {
        var shard = new DemandShard();
        foreach (var demand in ordered)
        {
            shard.Add(demand);
        }

        return shard;
    }

    public CellKey KeyOf(int cell) => new(Cells[cell].Series, Groups[Cells[cell].Group].Key.Product, Groups[Cells[cell].Group].Key.Period);

    /// <summary>Starts the next product and period.</summary>
    public void Begin(ProductPeriodKey key) => _groups.Add(new DemandGroup(key, null, _cells.Count, 0));

    /// <summary>Makes room for the actuals of the current product and period, which the caller must fill before adding more.</summary>
    public DemandRows AddActuals(int count)
    {
        var range = Reserve(count);
        _groups[^1] = _groups[^1] with { Actuals = range };
        return this[range];
    }

    /// <summary>The same for its next forecast, in <see cref="Series.Order"/>.</summary>
    public DemandRows AddForecast(Series series, int count)
    {
        _cells.Add(new DemandCell(_groups.Count - 1, series, Reserve(count)));
        _groups[^1] = _groups[^1] with { Cells = _groups[^1].Cells + 1 };
        return this[_cells[^1].Forecast];
    }

    public void Add(ProductPeriod demand)
    {
        Begin(demand.Key);
        if (demand.Actuals is { } actuals)
        {
            Copy(actuals, AddActuals(actuals.Locales.Length));
        }

        foreach (var (series, forecast) in demand.Forecasts)
        {
            Copy(forecast, AddForecast(series, forecast.Locales.Length));
        }
    }

    /// <summary>Adds a product and period of another shard.</summary>
    public void Add(DemandShard other, DemandGroup group)
    {
        Begin(group.Key);
        if (group.Actuals is { } actuals)
        {
            other[actuals].CopyTo(AddActuals(actuals.Count));
        }

        foreach (ref readonly var cell in other.Cells.Slice(group.FirstCell, group.Cells))
        {
            other[cell.Forecast].CopyTo(AddForecast(cell.Series, cell.Forecast.Count));
        }
    }

    /// <summary>Gives each product that has no actuals in these periods an empty list of them, which says that it sold nothing.</summary>
    public void MarkUnsold(IReadOnlyCollection<Period> periods)
    {
        var marked = periods.ToHashSet();
        foreach (ref var group in CollectionsMarshal.AsSpan(_groups))
        {
            group = group.Actuals is null && marked.Contains(group.Key.Period) ? group with { Actuals = default(RowRange) } : group;
        }
    }

    /// <summary>Empties it, for a builder that has stored it and goes on with the same buffers.</summary>
    public void Clear()
    {
        _groups.Clear();
        _cells.Clear();
        RowCount = 0;
    }

    /// <summary>One product and period as objects, for work that touches few of them.</summary>
    public ProductPeriod ObjectAt(int group)
    {
        var (key, actuals, first, count) = _groups[group];
        return new(
            key,
            actuals is { } range ? Copy(range) : null,
            [.. _cells.GetRange(first, count).Select(cell => new SeriesForecast(cell.Series, Copy(cell.Forecast)))]
        );
    }

    public IEnumerable<ProductPeriod> Objects() => Enumerable.Range(0, _groups.Count).Select(ObjectAt);

    private static void Copy(LocaleValues from, DemandRows to) => new DemandRows(from.Locales, from.Values).CopyTo(to);

    private LocaleValues Copy(RowRange range) => new([.. this[range].Locales], [.. this[range].Values]);

    private RowRange Reserve(int count)
    {
        if (RowCount + count > _values.Length)
        {
            Array.Resize(ref _locales, 2 * (RowCount + count));
            Array.Resize(ref _values, _locales.Length);
        }

        RowCount += count;
        return new RowRange(RowCount - count, count);
    }
}

/// <summary>One product and period of a shard: its actuals, if it has any rows of them, and which cells are its forecasts.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct DemandGroup(ProductPeriodKey Key, RowRange? Actuals, int FirstCell, int Cells);

/// <summary>One forecast of a shard.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct DemandCell(int Group, Series Series, RowRange Forecast);

[GenerateSerializer, Immutable]
internal readonly record struct RowRange(int Start, int Count);

/// <summary>The rows of one forecast or one actual, by ascending locale, as the user gave them. NaN is unknown.</summary>
internal readonly ref struct DemandRows(Span<ushort> locales, Span<double> values)
{
    public Span<ushort> Locales { get; } = locales;

    public Span<double> Values { get; } = values;

    public int Count => Locales.Length;

    public void CopyTo(DemandRows other)
    {
        Locales.CopyTo(other.Locales);
        Values.CopyTo(other.Values);
    }
}
