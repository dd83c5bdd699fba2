using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Scores;

namespace GotEval.Scoring;

/// <summary>Adds plans up by lane and by locale. Its size depends on the lanes in use, not on the number of plans.</summary>
/// <remarks>Lanes lie by destination, so the many that end at a thin cell's few sales are neighbours in memory.</remarks>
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
        var (net, size) = (_net, _net.Length);
        for (var lane = 0; lane < shares.Length; lane++)
        {
            int from = origins[lane],
                to = destinations[lane];

            // A plan over steps of time has each locale once in every step.
            (from, to) = (from < size ? from : from % size, to < size ? to : to % size);
            var units = shares[lane] * actualTotal;
            UnitsOn((to * size) + from) += units;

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

    public void Add(FlowSums sums)
    {
        TensorPrimitives.Add<double>(_surplus, sums.Surplus, _surplus);
        TensorPrimitives.Add<double>(_deficit, sums.Deficit, _deficit);
        for (var lane = 0; lane < sums.Lanes.Length; lane++)
        {
            UnitsOn(sums.Lanes[lane]) += sums.Units[lane];
        }
    }

    public FlowSums ToSums(Series series)
    {
        var all = _allLanes;
        int[] lanes = all is null ? [.. _usedLanes.Keys.Order()] : [.. Enumerable.Range(0, all.Length).Where(lane => all[lane] > 0)];
        return new FlowSums(series, _surplus, _deficit, lanes, Array.ConvertAll(lanes, lane => UnitsOn(lane)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double UnitsOn(int lane) =>
        ref _allLanes is null ? ref CollectionsMarshal.GetValueRefOrAddDefault(_usedLanes, lane, out _) : ref _allLanes[lane];
}
