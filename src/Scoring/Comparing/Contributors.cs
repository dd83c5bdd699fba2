using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;

namespace GotEval.Scoring.Comparing;

/// <summary>The products and cells that add most to a score. Each adds its own score times its share of the demand.</summary>
/// <remarks>It keeps a sum for each product and model, and otherwise only the leaders.</remarks>
internal sealed class Contributors(List<string> models)
{
    private const int ProductsOfSeries = 10;
    private const int ProductsOfModel = 2;
    private const int CellsOfModel = 3;

    private readonly OrderedDictionary<string, bool> _products = [];
    private readonly List<ProductSums>[] _byProduct = [.. models.Select(_ => new List<ProductSums>())];
    private readonly Leaders<CellKey>[] _cells = [.. models.Select(_ => new Leaders<CellKey>(CellsOfModel))];
    private readonly Dictionary<(Series, Period), Leaders<string>> _ofSeries = [];
    private readonly Dictionary<(int Model, Period), Leaders<string>> _ofModel = [];
    private readonly (Amount All, Amount Worst, CellKey Key)[] _current = new (Amount, Amount, CellKey)[models.Count];

    /// <summary>How many products have a scored cell.</summary>
    public int ProductCount => _products.Count;

    /// <summary>Takes in the cells of one product and period, by horizon, and the separate sales that they show.</summary>
    /// <returns>The product's number, in order of first score.</returns>
    public int Add(ProductPeriodKey key, List<Entrant>[] horizons, double sales)
    {
        if (!Array.Exists(horizons, entrants => entrants.Exists(entrant => entrant.IsScored)))
        {
            return _products.IndexOf(key.Product) is >= 0 and var known ? known : _products.Count;
        }

        if (_products.TryAdd(key.Product, true, out var product))
        {
            Array.ForEach(_byProduct, amounts => amounts.Add(default));
        }

        Array.Clear(_current);
        foreach (var entrants in horizons)
        {
            foreach (var (model, cell, sums, _) in entrants)
            {
                if (sums.Actual == 0)
                {
                    continue;
                }

                var amount = new Amount(sums.Cost, sums.Actual);
                LeadersOf(_ofSeries, (cell.Series, key.Period), ProductsOfSeries).Add(key.Product, amount);
                ref var own = ref _current[model];
                own = amount.Cost > own.Worst.Cost ? (own.All + amount, amount, cell) : own with { All = own.All + amount };
            }
        }

        for (var model = 0; model < _current.Length; model++)
        {
            if (_current[model] is ({ Actual: > 0 } all, var worst, var cell))
            {
                var before = _byProduct[model][product];
                _byProduct[model][product] = new(
                    before.All + all,
                    before.Chance + (all.Actual / Math.Sqrt(sales)),
                    before.Squares + (all.Cost * all.Cost)
                );
                LeadersOf(_ofModel, (model, key.Period), ProductsOfModel).Add(key.Product, all);
                _cells[model].Add(cell, worst);
            }
        }

        return product;
    }

    /// <summary>All of a model's scored products over all horizons and periods, in order of first score.</summary>
    public List<JudgedProduct> Products(string model)
    {
        var products = _byProduct[models.IndexOf(model)].Index().Where(product => product.Item.All.Actual > 0).ToList();
        var total = products.Aggregate(default(Amount), (sum, product) => sum + product.Item.All);
        var excesses = Excess.Of(products.ConvertAll(product => product.Item.Errors));
        return
        [
            .. products.Zip(excesses, (product, excess) =>
                new JudgedProduct(
                    new(_products.GetAt(product.Index).Key, product.Item.All.Cost, product.Item.All.Actual, total.Cost, total.Actual),
                    excess
                )
            ),
        ];
    }

    /// <summary>A model's costliest products in one period, over all horizons.</summary>
    public List<Contribution> Products(string model, Period period) =>
        ContributionsOf(_ofModel.GetValueOrDefault((models.IndexOf(model), period)));

    /// <summary>The costliest products of a series in one period.</summary>
    public List<Contribution> Products(Series series, Period period) => ContributionsOf(_ofSeries.GetValueOrDefault((series, period)));

    /// <summary>A model's costliest cells. A product and period comes once, at its worst horizon.</summary>
    public IEnumerable<CellKey> Cells(string model) =>
        _cells[models.IndexOf(model)].Top.Where(cell => cell.Amount.Cost > 0).Select(cell => cell.Item);

    /// <summary>The product with the most scored demand, and its share of all. Null when nothing was scored.</summary>
    public (string Product, double Share)? Heaviest()
    {
        var demand = new double[_products.Count];
        foreach (var amounts in _byProduct)
        {
            for (var product = 0; product < demand.Length; product++)
            {
                demand[product] += amounts[product].All.Actual;
            }
        }

        return demand.Length == 0 ? null : (_products.GetAt(Array.IndexOf(demand, demand.Max())).Key, demand.Max() / demand.Sum());
    }

    private static Leaders<string> LeadersOf<TKey>(Dictionary<TKey, Leaders<string>> all, TKey key, int count)
        where TKey : notnull => CollectionsMarshal.GetValueRefOrAddDefault(all, key, out _) ??= new(count);

    private static List<Contribution> ContributionsOf(Leaders<string>? leaders) =>
        leaders?.Top.ConvertAll(one => new Contribution(one.Item, one.Amount.Cost, one.Amount.Actual, leaders.All.Cost, leaders.All.Actual))
        ?? [];

    private readonly record struct Amount(double Cost, double Actual)
    {
        public static Amount operator +(Amount a, Amount b) => new(a.Cost + b.Cost, a.Actual + b.Actual);
    }

    /// <summary>Chance moves a cell's shares by one over the root of its sales.</summary>
    private readonly record struct ProductSums(Amount All, double Chance, double Squares)
    {
        public ErrorSums Errors => new(All.Actual, All.Cost, Chance, ErrorSums.RoughnessOf(All.Cost, Squares));
    }

    /// <summary>The costliest few of many, the earlier first among equals, and the sum of them all.</summary>
    private sealed class Leaders<T>(int count)
    {
        public List<(T Item, Amount Amount)> Top { get; } = [];

        public Amount All { get; private set; }

        public void Add(T item, Amount amount)
        {
            All += amount;
            var place = Top.Count;
            while (place > 0 && Top[place - 1].Amount.Cost < amount.Cost)
            {
                place--;
            }

            if (place < count)
            {
                Top.Insert(place, (item, amount));
                Top.RemoveRange(Math.Min(count, Top.Count), Math.Max(0, Top.Count - count));
            }
        }
    }
}

internal sealed record JudgedProduct(Contribution Of, Excess Excess);

/// <summary>A product's cost and demand, beside those of all products.</summary>
internal sealed record Contribution(string Product, double Cost, double Actual, double AllCost, double AllActual)
{
    public double Score => Cost / Actual;

    /// <summary>What the product adds to the weighted score.</summary>
    public double Added => Cost / AllActual;

    public double? CostShare => AllCost > 0 ? Cost / AllCost : null;

    public double DemandShare => Actual / AllActual;
}
