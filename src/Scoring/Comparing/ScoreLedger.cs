using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Scoring.Measures;

namespace GotEval.Scoring.Comparing;

/// <summary>The few figures of each scored cell that rankings and comparisons need: 32 bytes a cell, and no plans.</summary>
internal sealed class ScoreLedger
{
    private readonly Dictionary<Series, List<LedgerEntry>> _entries;
    private readonly Dictionary<Period, int> _periodIndex;
    private readonly Dictionary<string, int> _productIndex = [];
    private readonly List<string> _products = [];
    private readonly List<(int Period, int Product)> _groups = [];
    private ProductPeriodKey _last;

    public ScoreLedger(IEnumerable<Series> series, IEnumerable<Period> periods)
    {
        _entries = series.ToDictionary(one => one, _ => new List<LedgerEntry>());
        Models = [.. _entries.Keys.Select(one => one.Model).Distinct().Order(StringComparer.Ordinal)];
        Horizons = [.. _entries.Keys.Select(one => one.Horizon).Distinct().Order(Comparer<string>.Create(LabelOrder.Compare))];
        Periods = [.. periods.Order(Period.Order)];
        _periodIndex = Enumerable.Range(0, Periods.Count).ToDictionary(index => Periods[index]);
    }

    public IReadOnlyList<string> Models { get; }

    public IReadOnlyList<string> Horizons { get; }

    /// <summary>In order of time.</summary>
    public IReadOnlyList<Period> Periods { get; }

    /// <summary>Those with a scored cell.</summary>
    public IReadOnlyList<string> Products => _products;

    /// <summary>Takes scored cells in stored order, in which those of one product and period are adjacent.</summary>
    public void Add(CellScore cell)
    {
        var key = new ProductPeriodKey(cell.Key.Period, cell.Key.Product);
        if (key != _last)
        {
            if (_productIndex.TryAdd(key.Product, _products.Count))
            {
                _products.Add(key.Product);
            }

            _groups.Add((_periodIndex[key.Period], _productIndex[key.Product]));
            _last = key;
        }

        _entries[cell.Key.Series]
            .Add(
                new LedgerEntry(
                    _groups.Count - 1,
                    cell.ActualTotal.GetValueOrDefault(),
                    cell.Headline.GetValueOrDefault(),
                    cell.Figures[Wape.AbsoluteError] ?? 0
                )
            );
    }

    /// <summary>By ascending group. Empty for a series that the run lacks.</summary>
    public ReadOnlySpan<LedgerEntry> EntriesOf(Series series) => CollectionsMarshal.AsSpan(_entries.GetValueOrDefault(series));

    /// <summary>An index into <see cref="Periods"/>.</summary>
    public int PeriodOf(int group) => _groups[group].Period;

    /// <summary>An index into <see cref="Products"/>.</summary>
    public int ProductOf(int group) => _groups[group].Product;

    public CellKey KeyOf(Series series, int group) => new(series, _products[ProductOf(group)], Periods[PeriodOf(group)]);

    /// <summary>The products and periods that at least one model scored at a horizon.</summary>
    public int CountScoredByAny(string horizon)
    {
        var seen = new bool[_groups.Count];
        foreach (var model in Models)
        {
            foreach (var entry in EntriesOf(new Series(model, horizon)))
            {
                seen[entry.Group] = true;
            }
        }

        return seen.AsSpan().Count(true);
    }
}

/// <summary>A scored cell. Its group stands for its product and period.</summary>
internal readonly record struct LedgerEntry(int Group, double Actual, double Score, double AbsoluteError)
{
    /// <summary>The cost of moving all the cell's units.</summary>
    public double Cost => Score * Actual;
}
