using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Scoring.Demand;
using GotEval.Solvers;

namespace GotEval.Scoring.Plans;

/// <summary>The costs of lanes between locales, for one thread. A large table may not fit in memory, so its lanes are priced as they come.</summary>
internal sealed class LanePrices(Geography geography, CostMatrix? whole = null)
{
    private readonly Dictionary<(int, int), double> _known = [];
    private CostMatrix? _whole = whole;

    public double this[int from, int to]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _whole is { } table ? table[from, to] : Find(from, to);
    }

    private double Find(int from, int to)
    {
        var size = geography.Locales.Count;
        if (geography is { Kind: GeographyKind.CostTable, CostPower: 1 })
        {
            return geography.GivenCosts.Span[(from * size) + to];
        }

        // A lane by itself takes about as long as a hundred entries of the whole table.
        if (size <= LocalesInUse.MostKeptWhole && 100L * _known.Count > (long)size * size)
        {
            return (_whole = geography.ToCostMatrix())[from, to];
        }

        ref var price = ref CollectionsMarshal.GetValueRefOrAddDefault(_known, (from, to), out var isKnown);
        return isKnown ? price : price = geography.ToCostMatrix([from, to])[0, 1];
    }
}
