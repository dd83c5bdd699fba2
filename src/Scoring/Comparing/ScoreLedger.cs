using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Scoring.Measures;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Comparing;

/// <summary>What rankings, comparisons and reports need of a run's scores, summed as they stream by. It keeps no cell.</summary>
internal sealed class ScoreLedger
{
    /// <summary>Leaving out this much of a forecast moves its bias by about as many points.</summary>
    private const double MuchUnsold = 0.05;

    /// <summary>A few megabytes, so that the gaps of a few models never turn an arena to pairs.</summary>
    private const long LeastRoom = 100_000;

    private readonly RunMeasures _measures;
    private readonly UnsoldTally _unsold;
    private readonly ProductTable? _table;
    private readonly Func<string, string>? _groupOf;
    private readonly Dictionary<Series, (int Model, int Horizon)> _series;
    private readonly Dictionary<Period, int> _periods;
    private readonly Arena[] _horizons;
    private readonly SortedSet<int>[] _periodsAt;
    private readonly SortedDictionary<string, Group> _groups = new(StringComparer.Ordinal);

    // The product and period that is being taken in, by horizon.
    private readonly List<Entrant>[] _entrants;
    private readonly double[] _demand;
    private double _sales;
    private ProductPeriodKey? _key;
    private Group? _group;

    private bool _lacksInput;
    private (double Thin, double All) _scored;

    public ScoreLedger(
        IReadOnlyList<Series> series,
        IEnumerable<Period> periods,
        RunMeasures measures,
        ProductTable? table = null,
        string? groupBy = null
    )
    {
        (_measures, _table, GroupBy) = (measures, table, groupBy);
        _groupOf = groupBy is null ? null : table.GroupsBy(groupBy);
        Models = [.. series.Select(one => one.Model).Distinct().Order(StringComparer.Ordinal)];
        Horizons = [.. series.Select(one => one.Horizon).Distinct().Order(Comparer<string>.Create(LabelOrder.Compare))];
        Periods = [.. periods.Order(Period.Order)];
        _series = series.ToDictionary(one => one, one => (Models.IndexOf(one.Model), Horizons.IndexOf(one.Horizon)));
        _periods = Periods.Index().ToDictionary(period => period.Item, period => period.Index);
        _horizons = [.. Horizons.Select(_ => NewArena())];
        _periodsAt = [.. Horizons.Select(_ => new SortedSet<int>())];
        _entrants = [.. Horizons.Select(_ => new List<Entrant>())];
        _demand = new double[Horizons.Count];
        _unsold = new UnsoldTally(Models.Count);
        Contributors = new Contributors(Models);
    }

    public List<string> Models { get; }

    public List<string> Horizons { get; }

    /// <summary>In order of time.</summary>
    public IReadOnlyList<Period> Periods { get; }

    public string? GroupBy { get; }

    public bool IsWeighted => _table?.Products.Values.Any(row => row.Weight != 1) == true;

    public Contributors Contributors { get; }

    /// <summary>All horizons together. Ask for it only after <see cref="Close"/>.</summary>
    public Arena Overall => field ??= _horizons is [var only] ? only : Arena.Join(Models.Count, _horizons);

    /// <summary>Each group of products, with its horizons together.</summary>
    public IEnumerable<(string Group, Arena Arena)> Groups => _groups.Select(group => (group.Key, group.Value.Arena));

    /// <summary>By model, horizon and group.</summary>
    public IEnumerable<GroupAggregate> GroupAggregates =>
        from series in _series.Keys.Order(Series.Order)
        from named in _groups
        where named.Value.Tallies.ContainsKey(series)
        let unforecast = named.Value.Unforecast.Of(series, _periodsAt[_series[series].Horizon].Select(period => Periods[period]))
        select new GroupAggregate(
            named.Key,
            named.Value.Tallies[series].ToAggregate(series, null) with
            {
                ActualUnforecast = _lacksInput ? null : unforecast,
            }
        );

    /// <summary>The share of the scored demand that lies in thin cells. A product is thin in a period if every model's cell shows it.</summary>
    public double ThinShare => _scored.All > 0 ? _scored.Thin / _scored.All : 0;

    public double UnsoldShareOf(string model) => _unsold.ShareOf(Models.IndexOf(model));

    /// <summary>Whether much of a model's forecast is left out of its errors, and the user has not said that it should be.</summary>
    public bool LeavesOutUnsold(string model) => _measures.Settings.Unsold is null && UnsoldShareOf(model) >= MuchUnsold;

    public Arena At(string horizon) => _horizons[Horizons.IndexOf(horizon)];

    /// <summary>Takes cells in stored order, in which those of one product and period are adjacent.</summary>
    public void Add(in ScoreLine line)
    {
        var (key, status, figures, _) = line;
        if (new ProductPeriodKey(key.Period, key.Product) is var next && next != _key)
        {
            Close();
            _key = next;
            _group = _groupOf is null ? null : GroupNamed(_groupOf(key.Product));
        }

        var cell = new ScoreRow(status, figures, _table.WorthOf(key.Product));
        var (model, horizon) = _series[key.Series];
        if (_group is not null)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(_group.Tallies, key.Series, out _) ??= new Tally(_measures)).Add(cell);
            _group.Unforecast.Add(key, cell);
            _periodsAt[horizon].Add(_periods[key.Period]);
        }

        _demand[horizon] = Math.Max(_demand[horizon], Coverage.AllDemandOf(cell));
        _sales = cell.IsScored ? Math.Max(_sales, ThinDemand.SalesOf(figures)) : _sales;
        _unsold.Add(model, key.Period, cell);
        if (cell.HasActuals)
        {
            _entrants[horizon].Add(new Entrant(model, key, SideSums.Of(cell), Coverage.LocalesOf(figures)));
        }
    }

    /// <summary>Counts products that no model forecast against their groups. Null says that they are not known.</summary>
    public void Add(List<UnforecastProduct>? products)
    {
        _lacksInput |= products is null;
        foreach (var product in products ?? [])
        {
            _groups.GetValueOrDefault(_groupOf!(product.Key.Product))?.Unforecast.Add(product, _table);
        }
    }

    /// <summary>Sums the last product and period.</summary>
    public void Close()
    {
        if (_key is not { } key)
        {
            return;
        }

        var product = Contributors.Add(key, _entrants, _sales);
        var place = new Place(_periods[key.Period], product % BlockBootstrap.MostProductBlocks);
        for (var horizon = 0; horizon < _horizons.Length; horizon++)
        {
            var entrants = CollectionsMarshal.AsSpan(_entrants[horizon]);
            foreach (ref readonly var entrant in entrants)
            {
                _scored = (_scored.Thin + (_sales <= ThinDemand.MostSales ? entrant.Sums.Actual : 0), _scored.All + entrant.Sums.Actual);
            }

            _horizons[horizon].Add(entrants, _demand[horizon], place);
            _group?.Arena.Add(entrants, _demand[horizon], place);
            _entrants[horizon].Clear();
            _demand[horizon] = 0;
        }

        (_key, _sales) = (null, 0);
    }

    /// <summary>With room for as many sums as all pairs of models could need.</summary>
    private Arena NewArena() =>
        new(Models.Count, Math.Max(LeastRoom, (long)Models.Count * Models.Count * (Periods.Count + BlockBootstrap.MostProductBlocks)));

    private Group GroupNamed(string name) =>
        _groups.TryGetValue(name, out var group) ? group : _groups[name] = new Group(NewArena(), [], new());

    private sealed record Group(Arena Arena, Dictionary<Series, Tally> Tallies, UnforecastTally Unforecast);
}
