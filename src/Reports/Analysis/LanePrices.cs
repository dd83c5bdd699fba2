using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Scoring.Demand;
using GotEval.Solvers;

namespace GotEval.Reports.Analysis;

/// <summary>The costs of the lanes in use. The whole table may not fit in memory, so it is built only if many of its lanes are.</summary>
internal sealed class LanePrices(Geography geography)
{
    /// <summary>A table among few locales wastes few entries, and one among more spreads the cost of making it.</summary>
    private const int LanesPerTable = 8;

    private CostMatrix? _whole;

    public Geography Geography => geography;

    /// <summary>The cost of each lane, numbered as in <see cref="FlowSums"/>.</summary>
    public double[] Of(int[] lanes)
    {
        var size = geography.Locales.Count;
        _whole ??= 4L * LanesPerTable * lanes.Length > (long)size * size ? geography.ToCostMatrix() : null;
        return _whole is { } whole
            ? Array.ConvertAll(lanes, lane => whole[lane % size, lane / size])
            : [.. lanes.Chunk(LanesPerTable).SelectMany(OfFew)];

        IEnumerable<double> OfFew(int[] few)
        {
            var ends = few.Select(lane => lane / size).Union(few.Select(lane => lane % size)).ToList();
            var table = geography.ToCostMatrix(ends);
            return few.Select(lane => table[ends.IndexOf(lane % size), ends.IndexOf(lane / size)]);
        }
    }
}
