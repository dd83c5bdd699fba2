using GotEval.Contracts.Demand;
using GotEval.Scoring.Demand;

namespace GotEval.Reports.Analysis;

/// <summary>The costs of the lanes in use, numbered origin × locales + destination. The whole table may not fit in memory.</summary>
internal sealed class LanePrices(Geography geography)
{
    /// <summary>A table among few locales wastes few entries, and one among more spreads the cost of making it.</summary>
    private const int LanesPerTable = 8;

    private readonly Dictionary<int, double> _known = [];

    public Geography Geography => geography;

    public double this[int lane] => _known[lane];

    public void Learn(IEnumerable<int> lanes)
    {
        var size = geography.Locales.Count;
        foreach (var batch in lanes.Where(lane => !_known.ContainsKey(lane)).Chunk(LanesPerTable))
        {
            var ends = batch.Select(lane => lane / size).Union(batch.Select(lane => lane % size)).ToList();
            var table = geography.ToCostMatrix(ends);
            foreach (var lane in batch)
            {
                _known[lane] = table[ends.IndexOf(lane / size), ends.IndexOf(lane % size)];
            }
        }
    }
}
