using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;

namespace GotEval.Reports.Analysis;

/// <summary>Adds plans up by lane and by locale. Its size depends on the lanes in use, not on the number of plans.</summary>
/// <param name="locales">The number of locales.</param>
/// <param name="dense">Whether to keep a slot for every lane, which is faster than hashing those in use.</param>
internal sealed class FlowTally(int locales, bool dense)
{
    private readonly double[]? _allLanes = dense ? new double[locales * locales] : null;
    private readonly Dictionary<int, double> _usedLanes = [];
    private readonly double[] _surplus = new double[locales];
    private readonly double[] _deficit = new double[locales];
    private readonly double[] _net = new double[locales];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(PlanLanes plan, double actualTotal)
    {
        var shares = plan.Share;
        ReadOnlySpan<ushort> origins = plan.From,
            destinations = plan.To;
        var (net, all, size) = (_net, _allLanes, _net.Length);
        for (var lane = 0; lane < shares.Length; lane++)
        {
            int from = origins[lane],
                to = destinations[lane];
            var units = shares[lane] * actualTotal;
            (
                all is null
                    ? ref CollectionsMarshal.GetValueRefOrAddDefault(_usedLanes, (from * size) + to, out _)
                    : ref all[(from * size) + to]
            ) += units;

            // A locale may both receive and send within one plan. Only the balance is a surplus or a deficit.
            var moved = from == to ? 0 : units;
            net[from] += moved;
            net[to] -= moved;
        }

        for (var locale = 0; locale < size; locale++)
        {
            var gap = Math.Abs(net[locale]);
            _surplus[locale] += (gap + net[locale]) / 2;
            _deficit[locale] += (gap - net[locale]) / 2;
            net[locale] = 0;
        }
    }

    /// <summary>One plan by itself.</summary>
    public static Flows Of(CellResult cell, Geography geography)
    {
        var tally = new FlowTally(geography.Locales.Count, dense: false);
        tally.Add(cell.Plan, cell.Score.ActualTotal.GetValueOrDefault());
        return Sum([tally], new LanePrices(geography));
    }

    /// <summary>Prices the lanes of some tallies together, and shares their cost out among the locales.</summary>
    public static Flows Sum(IEnumerable<FlowTally> tallies, LanePrices prices)
    {
        var places = prices.Geography.Locales.Select((locale, index) => new LocaleFlow(index, locale)).ToArray();
        var units = new Dictionary<int, double>();
        foreach (var tally in tallies)
        {
            tally.AddTo(units, places);
        }

        prices.Learn(units.Keys);
        var lanes = new List<LaneFlow>();
        foreach (var (lane, amount) in units)
        {
            var flow = new LaneFlow(places[lane / places.Length], places[lane % places.Length], amount, prices[lane]);
            flow.To.Actual += amount;
            flow.From.CostOut += flow.Cost;
            flow.To.CostIn += flow.Cost;
            if (flow.Cost > 0)
            {
                lanes.Add(flow);
            }
        }

        return new Flows(places, lanes);
    }

    private void AddTo(Dictionary<int, double> units, LocaleFlow[] places)
    {
        foreach (var place in places)
        {
            place.Surplus += _surplus[place.Index];
            place.Deficit += _deficit[place.Index];
        }

        for (var lane = 0; lane < _allLanes?.Length; lane++)
        {
            if (_allLanes[lane] > 0)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(units, lane, out _) += _allLanes[lane];
            }
        }

        foreach (var (lane, amount) in _usedLanes)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(units, lane, out _) += amount;
        }
    }
}
