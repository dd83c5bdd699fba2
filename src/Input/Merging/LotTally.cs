using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Reading;
using GotEval.Input.Fields;

namespace GotEval.Input.Merging;

/// <summary>Counts what a lot's demand holds, in sums that can be merged with other lots' in any order.</summary>
internal sealed class LotTally(LotJob lot)
{
    /// <summary>How many keys with only one side are kept to show.</summary>
    public const int Shown = 3;

    private readonly double[] _weights = [.. Enumerable.Range(0, lot.Rules.Places).Select(place => Weight($"{place % lot.Rules.Locales}"))];
    private readonly double[] _periodWeights = Array.ConvertAll(lot.Periods, period => Weight(period, seed: 1));
    private readonly WeightedSum[] _places = new WeightedSum[lot.Rules.Places];
    private readonly Sides[] _periods = new Sides[lot.Periods.Length];
    private readonly Dictionary<string, ProductTally> _products = [];
    private readonly HashSet<Series> _series = [];
    private readonly Lone _onlyForecasts = new();
    private readonly Lone _onlyActuals = new();

    /// <summary>Takes the product and period that a shard ends with.</summary>
    [MethodImpl(Hot.Loop)]
    public void AddLast(DemandShard shard, int period)
    {
        var (key, actuals, first, cells) = shard.Groups[^1];
        var sides =
            actuals is null ? Sides.OnlyForecasts
            : cells == 0 ? Sides.OnlyActuals
            : Sides.Both;
        _periods[period] |= sides;
        if (sides != Sides.Both)
        {
            (actuals is null ? _onlyForecasts : _onlyActuals).Add(key);
        }

        foreach (ref readonly var cell in shard.Cells.Slice(first, cells))
        {
            _series.Add(cell.Series);
        }

        var sum = actuals is { } range ? Add(shard[range], Weight(key.Product, seed: 2) * _periodWeights[period]) : default;
        ref var product = ref CollectionsMarshal.GetValueRefOrAddDefault(_products, key.Product, out _);
        product = new(key.Product, product.Sides | sides, product.Actuals + (sum with { Value = sum.Value * _periodWeights[period] }));
    }

    public LotFindings Findings(RepeatFindings repeats)
    {
        var locales = new WeightedSum[lot.Rules.Locales];
        for (var place = 0; place < _places.Length; place++)
        {
            locales[place % locales.Length] += _places[place];
        }

        return new LotFindings
        {
            Products = [.. _products.Values],
            Periods = _periods,
            Locales = locales,
            Series = [.. _series],
            OnlyForecasts = _onlyForecasts.Keys,
            OnlyActuals = _onlyActuals.Keys,
            Repeats = repeats,
        };
    }

    /// <summary>A number from 1 to 2 with no simple relation to those of other texts.</summary>
    private static double Weight(string text, long seed = 0) =>
        1 + (XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text.AsSpan()), seed) / (double)ulong.MaxValue);

    [MethodImpl(Hot.Loop)]
    private WeightedSum Add(DemandRows actuals, double weight)
    {
        var (sum, count) = (0.0, 0);
        for (var i = 0; i < actuals.Count; i++)
        {
            if (double.IsFinite(actuals.Values[i]))
            {
                sum += actuals.Values[i] * _weights[actuals.Locales[i]];
                _places[actuals.Locales[i]] += new WeightedSum(actuals.Values[i] * weight, 1);
                count++;
            }
        }

        return new WeightedSum(sum, count);
    }

    private sealed class Lone
    {
        private readonly List<ProductPeriodKey> _first = [];
        private long _count;

        public LoneKeys Keys => new(_count, [.. _first]);

        public void Add(ProductPeriodKey key)
        {
            if (_count++ < Shown)
            {
                _first.Add(key);
            }
        }
    }
}
