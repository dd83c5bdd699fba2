using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scores;

namespace GotEval.Client.Reading;

/// <summary>The order of <c>scores.csv</c>: by model, horizon, product and period.</summary>
internal sealed class ExportOrder(RunManifest manifest) : IComparer<CellKey>
{
    private readonly Dictionary<Series, int> _series = RanksOf(manifest.Series, Series.Order);
    private readonly Dictionary<Period, int> _periods = RanksOf(manifest.Periods, Period.Order);

    /// <summary>Whether cells are stored in this order already, as those of one night and one model are.</summary>
    public bool IsStoredOrder => _series.Count <= 1 && _periods.Count <= 1;

    public int Compare(CellKey x, CellKey y) =>
        x.Series != y.Series ? _series[x.Series] - _series[y.Series]
        : string.CompareOrdinal(x.Product, y.Product) is var order and not 0 ? order
        : _periods[x.Period] - _periods[y.Period];

    public void Sort(Span<ScoreLine> lines)
    {
        var keys = new CellKey[lines.Length];
        for (var line = 0; line < keys.Length; line++)
        {
            keys[line] = lines[line].Key;
        }

        var products = RanksOf(keys.Select(key => key.Product).Distinct(), StringComparer.Ordinal);
        var ranks = Array.ConvertAll(keys, key => new UInt128(
            (ulong)_series[key.Series],
            ((ulong)products[key.Product] << 32) + (ulong)_periods[key.Period]
        ));
        ranks.AsSpan().Sort(lines);
    }

    private static Dictionary<T, int> RanksOf<T>(IEnumerable<T> items, IComparer<T> order)
        where T : notnull => items.Order(order).Index().ToDictionary(ranked => ranked.Item, ranked => ranked.Index);
}
