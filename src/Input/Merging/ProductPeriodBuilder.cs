using System.Numerics;
using System.Runtime.CompilerServices;
using GotEval.Contracts.Demand;
using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Keys;
using GotEval.Input.Sorting;

namespace GotEval.Input.Merging;

/// <summary>Turns the rows of one product and period, in any order, into its vectors. Linear in the rows, with no sort.</summary>
internal sealed class ProductPeriodBuilder(DemandKeys keys, Geography geography, LocaleIndex index, ReadContext context)
{
    private const int None = 0;

    // Rows are chained, first by vector and then by locale. A link is a row's index plus one.
    private readonly int[] _lastOfVector = new int[keys.Vectors.Length];
    private readonly int[] _lastOfLocale = new int[geography.Places];
    private readonly ulong[] _present = new ulong[(geography.Places + 63) / 64];
    private readonly List<int> _vectors = [];
    private readonly List<SeriesForecast> _forecasts = [];
    private readonly List<DemandRow> _chain = [];
    private readonly RepeatedRows _repeats = new(keys, geography, index, context);
    private int[] _links = [];

    public RepeatedRows Repeats => _repeats;

    /// <summary>Null if all of the rows are left out.</summary>
    public ProductPeriod? Build(ReadOnlySpan<DemandRow> rows)
    {
        ChainByVector(rows);
        if (_vectors.Count == 0)
        {
            return null;
        }

        _forecasts.Clear();
        LocaleValues? actuals = null;
        foreach (var vector in _vectors)
        {
            var demand = BuildVector(rows, vector);
            if (!keys.Vectors[vector].IsActual)
            {
                _forecasts.Add(new SeriesForecast(keys.Vectors[vector].Series, demand));
            }
            else
            {
                actuals = actuals is null ? demand : _repeats.Reconcile(actuals, demand, rows, vector);
            }
        }

        return new ProductPeriod(keys.KeyOf(rows[0]), actuals, [.. _forecasts]);
    }

    [MethodImpl(Hot.Loop)]
    private void ChainByVector(ReadOnlySpan<DemandRow> rows)
    {
        if (_links.Length < rows.Length)
        {
            _links = new int[rows.Length * 2];
        }

        _vectors.Clear();
        for (var i = 0; i < rows.Length; i++)
        {
            var vector = keys.VectorOfSlice[rows[i].Slice];
            if (vector == DemandKeys.NoVector)
            {
                continue;
            }

            if (_lastOfVector[vector] == None)
            {
                _vectors.Add(vector);
            }

            (_links[i], _lastOfVector[vector]) = (_lastOfVector[vector], i + 1);
        }

        _vectors.Sort();
    }

    [MethodImpl(Hot.Loop)]
    private LocaleValues BuildVector(ReadOnlySpan<DemandRow> rows, int vector)
    {
        var count = 0;
        for (var link = _lastOfVector[vector]; link != None; )
        {
            var (locale, next) = (_repeats.PlaceOf(rows[link - 1]), _links[link - 1]);
            count += _lastOfLocale[locale] == None ? 1 : 0;
            _present[locale / 64] |= 1UL << locale;
            (_links[link - 1], _lastOfLocale[locale]) = (_lastOfLocale[locale], link);
            link = next;
        }

        _lastOfVector[vector] = None;
        var (locales, values) = (new ushort[count], new double[count]);
        for (int word = 0, i = 0; i < count; word++)
        {
            for (ref var bits = ref _present[word]; bits != 0; bits &= bits - 1, i++)
            {
                var locale = (word * 64) + BitOperations.TrailingZeroCount(bits);
                var row = _lastOfLocale[locale] - 1;
                var value = _links[row] == None ? rows[row].Value : _repeats.Combine(Chain(rows, row), rows);

                // NaN has many bit patterns, and equal input must give equal bits.
                (locales[i], values[i], _lastOfLocale[locale]) = ((ushort)locale, double.IsNaN(value) ? double.NaN : value, None);
            }
        }

        return new LocaleValues(locales, values);
    }

    private List<DemandRow> Chain(ReadOnlySpan<DemandRow> rows, int first)
    {
        _chain.Clear();
        for (var link = first + 1; link != None; link = _links[link - 1])
        {
            _chain.Add(rows[link - 1]);
        }

        return _chain;
    }
}
