using System.Numerics;
using System.Runtime.CompilerServices;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Reading;
using GotEval.Input.Fields;
using GotEval.Input.Sorting;

namespace GotEval.Input.Merging;

/// <summary>Turns the rows of one product and period, in any order, into a shard's vectors. Linear in the rows, with no sort.</summary>
internal sealed class DemandBuilder(LotJob lot, RepeatedRows repeats)
{
    private const int None = 0;

    private readonly int[] _vectorOfSlice = Array.ConvertAll(lot.Slices, slice => slice.Vector);
    private readonly bool _needsAllParts = lot.Slices.Any(slice => slice.LeastParts > 1);

    // Rows are chained, first by vector and then by place. A link is a row's index plus one.
    private readonly int[] _lastOfVector = new int[lot.Rules.Vectors.Length];
    private readonly int[] _lastOfPlace = new int[lot.Rules.Places];
    private readonly ulong[] _present = new ulong[(lot.Rules.Places + 63) / 64];
    private readonly List<int> _vectors = [];
    private readonly List<DemandRow> _chain = [];
    private readonly ActualCopies _copies = new(lot.Rules.Places, repeats);
    private int[] _links = [];

    [MethodImpl(Hot.Loop)]
    public void Add(ProductPeriodKey key, ReadOnlySpan<DemandRow> rows, DemandShard shard)
    {
        ChainByVector(rows);
        repeats.Product = key.Product;
        shard.Begin(key);
        var hasCopies = false;
        for (var i = 0; i < _vectors.Count; i++)
        {
            var (count, vector) = (ChainByPlace(rows, _vectors[i]), lot.Rules.Vectors[_vectors[i]]);

            // Actuals come last.
            hasCopies |= vector.IsActual && i + 1 < _vectors.Count;
            if (hasCopies)
            {
                var copy = _copies.Room(count);
                Fill(copy, rows);
                _copies.Merge(copy, rows, _vectors[i]);
            }
            else
            {
                Fill(vector.IsActual ? shard.AddActuals(count) : shard.AddForecast(vector.Series, count), rows);
            }
        }

        if (hasCopies)
        {
            _copies.MoveTo(shard);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void ChainByVector(ReadOnlySpan<DemandRow> rows)
    {
        if (_links.Length < rows.Length)
        {
            _links = new int[rows.Length * 2];
        }

        var (links, lastOfVector, vectorOfSlice) = (_links, _lastOfVector, _vectorOfSlice);
        _vectors.Clear();
        for (var i = 0; i < rows.Length; i++)
        {
            var vector = vectorOfSlice[rows[i].Slice];
            ref var last = ref lastOfVector[vector];
            if (last == None)
            {
                _vectors.Add(vector);
            }

            (links[i], last) = (last, i + 1);
        }

        _vectors.Sort();
    }

    /// <returns>How many places the vector has.</returns>
    [MethodImpl(Hot.Loop)]
    private int ChainByPlace(ReadOnlySpan<DemandRow> rows, int vector)
    {
        var (links, lastOfPlace, present, count) = (_links, _lastOfPlace, _present, 0);
        for (var link = _lastOfVector[vector]; link != None; )
        {
            var (place, next) = (rows[link - 1].Locale, links[link - 1]);
            ref var last = ref lastOfPlace[place];
            count += last == None ? 1 : 0;
            present[place / 64] |= 1UL << place;
            (links[link - 1], last) = (last, link);
            link = next;
        }

        _lastOfVector[vector] = None;
        return count;
    }

    [MethodImpl(Hot.Loop)]
    private void Fill(DemandRows vector, ReadOnlySpan<DemandRow> rows)
    {
        var (links, lastOfPlace, needsAllParts) = (_links, _lastOfPlace, _needsAllParts);
        for (int word = 0, i = 0; i < vector.Count; _present[word++] = 0)
        {
            for (var bits = _present[word]; bits != 0; bits &= bits - 1, i++)
            {
                var place = (word * 64) + BitOperations.TrailingZeroCount(bits);
                var row = lastOfPlace[place] - 1;
                var value = links[row] == None && !needsAllParts ? rows[row].Value : repeats.Combine(Chain(rows, row), rows);

                // NaN has many bit patterns, and equal input must give equal bits.
                (vector.Locales[i], vector.Values[i], lastOfPlace[place]) = ((ushort)place, double.IsNaN(value) ? double.NaN : value, None);
            }
        }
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
