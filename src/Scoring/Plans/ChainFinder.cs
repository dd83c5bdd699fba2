using System.Runtime.CompilerServices;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;

namespace GotEval.Scoring.Plans;

/// <summary>Follows a plan's demand from each surplus to the deficits that it ends in. Reused from plan to plan.</summary>
/// <remarks>
/// A plan may pass demand through locales whose share is right, and the regulariser may send some in circles. Walking along the lanes
/// takes each chain and each circle off the plan, and each of them empties a lane, a surplus or a deficit.
/// </remarks>
internal sealed class ChainFinder(Geography geography, LanePrices prices)
{
    /// <summary>A plan's marginals are right to about 1e-11, so a smaller share than this is rounding.</summary>
    public const double Rounding = 1e-10;

    private readonly int _locales = geography.Locales.Count;
    private readonly double[] _net = new double[geography.Places];
    private readonly int[] _firstLane = new int[geography.Places];

    // The lanes of the walk, and how many of them lead to each place that it has reached.
    private readonly int[] _walk = new int[geography.Places + 1];
    private readonly int[] _depthOf = [.. Enumerable.Repeat(-1, geography.Places)];
    private readonly List<Chain> _chains = [];
    private Leg[] _legs = [];

    public LanePrices Prices => prices;

    /// <summary>The chains of the last plan, between places.</summary>
    public List<Chain> Chains => _chains;

    /// <summary>The share that it moved in circles or paid to keep in place, and the cost of that.</summary>
    public (double Share, double Cost) Rest { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Split(PlanLanes plan)
    {
        Load(plan);
        for (var start = 0; start < _net.Length; start++)
        {
            while (_net[start] > Rounding && _firstLane[start] >= 0)
            {
                WalkFrom(start);
            }
        }

        var rest = Rest;
        foreach (ref readonly var leg in _legs.AsSpan(0, plan.Count))
        {
            rest = leg is { Left: > Rounding, Price: > 0 } ? (rest.Share + leg.Left, rest.Cost + (leg.Left * leg.Price)) : rest;
        }

        Rest = rest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(PlanLanes plan)
    {
        _legs = _legs.Length < plan.Count ? new Leg[2 * plan.Count] : _legs;
        Rest = default;
        _chains.Clear();
        Array.Clear(_net);
        Array.Fill(_firstLane, -1);
        ReadOnlySpan<ushort> origins = plan.From,
            destinations = plan.To;
        ReadOnlySpan<double> shares = plan.Share;
        for (var lane = shares.Length - 1; lane >= 0; lane--)
        {
            int from = origins[lane],
                to = destinations[lane];
            _legs[lane] = new(
                to,
                _firstLane[from],
                shares[lane],
                prices[from < _locales ? from : from % _locales, to < _locales ? to : to % _locales]
            );
            if (from != to)
            {
                _firstLane[from] = lane;
                _net[from] += shares[lane];
                _net[to] -= shares[lane];
            }
        }
    }

    /// <summary>Walks on until it meets a deficit, its own track, or an end that rounding has left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WalkFrom(int start)
    {
        var (at, depth) = (start, 0);
        while (_net[at] >= -Rounding && _depthOf[at] < 0 && _firstLane[at] >= 0)
        {
            _depthOf[at] = depth;
            _walk[depth++] = _firstLane[at];
            at = _legs[_firstLane[at]].To;
        }

        var (isChain, isCircle) = (_net[at] < -Rounding, _depthOf[at] >= 0);
        var first =
            isChain ? 0
            : isCircle ? _depthOf[at]
            : depth - 1;
        var (share, price) = (isChain ? Math.Min(_net[start], -_net[at]) : double.PositiveInfinity, 0.0);
        foreach (var lane in _walk.AsSpan(first, depth - first))
        {
            (share, price) = (Math.Min(share, _legs[lane].Left), price + _legs[lane].Price);
        }

        for (int step = 0, place = start; step < depth; step++)
        {
            ref var leg = ref _legs[_walk[step]];
            leg.Left -= step >= first ? share : 0;
            (_depthOf[place], _firstLane[place]) = (-1, leg.Left > 0 ? _walk[step] : leg.Next);
            place = leg.To;
        }

        if (isChain)
        {
            (_net[start], _net[at]) = (_net[start] - share, _net[at] + share);
        }

        if (share > Rounding && isChain)
        {
            _chains.Add(new(start, at, share, price));
        }
        else if (share > Rounding && price > 0)
        {
            Rest = (Rest.Share + (share * (depth - first)), Rest.Cost + (share * price));
        }
    }

    /// <summary>A lane, the next from the same place, and the share on it that is not yet accounted for.</summary>
    private record struct Leg(int To, int Next, double Left, double Price);
}

/// <summary>A share of demand that goes from a surplus to a deficit, and what all its moves cost for each unit.</summary>
internal readonly record struct Chain(int From, int To, double Share, double Price);
