using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Minimises ⟨P, M⟩ + (γ/2)‖P‖² over the plans of a <see cref="ThinTable"/>, from the linear optimum. As in <see cref="Shortlist"/>,
/// a lane carries max(0, x[spoke] − x[hub] − R/γ). So a lane stays closed while R/γ exceeds its spoke's share plus the spread of x
/// over the hubs, and a spoke with only one other lane goes whole to that hub. <see cref="Projection"/> is given the rest.
/// </summary>
internal sealed class ContestedSpokes
{
    /// <summary>The spread that is allowed for, as a multiple of the one expected.</summary>
    private const double Headroom = 2;

    private readonly Projection _projection = new();
    private Buffer<int> _spokes;
    private Buffer<long> _masses;
    private Buffer<long> _hubMasses;
    private Buffer<double> _potentials;
    private int _count;

    /// <summary>In rising order. They are the first nodes of <see cref="Lanes"/>, and the hubs follow.</summary>
    public ReadOnlySpan<int> Spokes => _spokes.First(_count);

    /// <summary>From spokes to hubs, and sorted by both.</summary>
    public LaneList Lanes { get; } = new();

    /// <summary>Each node's potential in cost units. A lane's share is that of its spoke, plus its hub's, less its cost, over γ.</summary>
    public Buffer<double> Potentials => _potentials;

    /// <summary>The Newton steps taken.</summary>
    public int Steps { get; private set; }

    /// <summary>Whether the marginal error reached the goal within so many Newton steps.</summary>
    [MethodImpl(Hot.Loop)]
    public bool TrySolve(
        ThinTable table,
        ThinLinearProgram linear,
        double curvature,
        double goal,
        int maxSteps,
        CancellationToken cancellationToken
    )
    {
        Steps = 0;
        for (var allowed = Headroom * linear.LargestSplitShare; ; )
        {
            Select(table, linear, curvature, allowed);
            _projection.Start(_masses.First(_count + table.Hubs), _count, goal);
            var error = _projection.Run(Lanes, goal, maxSteps - Steps, cancellationToken);
            Steps += _projection.Steps;
            if (!(error <= goal))
            {
                return false;
            }

            var spread = Spread(_projection.Potentials.Slice(_count, table.Hubs));
            if (spread <= allowed)
            {
                CombinePotentials(table, linear, curvature);
                return true;
            }

            allowed = Headroom * spread;
        }
    }

    [MethodImpl(Hot.Inline)]
    private static double Spread(ReadOnlySpan<double> values)
    {
        var (least, most) = (values[0], values[0]);
        foreach (var value in values)
        {
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
        }

        return most - least;
    }

    /// <summary>Lists the lanes that could open within this spread, and what the other spokes leave each hub to serve.</summary>
    [MethodImpl(Hot.Loop)]
    private void Select(ThinTable table, ThinLinearProgram linear, double curvature, double spread)
    {
        var (hubs, spokes, noise) = (table.Hubs, table.Spokes, linear.Noise);
        _spokes.Reserve(spokes);
        _masses.Reserve(spokes + hubs);
        _hubMasses.Reserve(hubs);
        table.HubMasses.First(hubs).CopyTo(_hubMasses.First(hubs));
        var (masses, left, count) = (table.SpokeMasses, _hubMasses, 0);
        var (bestHubs, best, second) = (linear.Prices.BestHubs, linear.Prices.Best, linear.Prices.Second);
        for (var spoke = 0; spoke < spokes; spoke++)
        {
            var mass = masses[spoke];
            if (second[spoke] - best[spoke] <= Reach(mass, spread, curvature, noise) && mass > 0)
            {
                (_spokes[count], _masses[count]) = (spoke, mass);
                count++;
            }
            else
            {
                left[(int)bestHubs[spoke]] -= mass;
            }
        }

        _count = count;
        left.First(hubs).CopyTo(_masses.Slice(count, hubs));
        ListLanes(table, linear, curvature, spread);
    }

    [MethodImpl(Hot.Loop)]
    private void ListLanes(ThinTable table, ThinLinearProgram linear, double curvature, double spread)
    {
        var (potentials, noise) = (linear.Potentials, linear.Noise);
        Lanes.Clear();
        for (var node = 0; node < _count; node++)
        {
            var spoke = _spokes[node];
            var (best, reach) = (linear.Prices.Best[spoke], Reach(_masses[node], spread, curvature, noise));
            for (var hub = 0; hub < table.Hubs; hub++)
            {
                var cost = table.Cost(hub, spoke);
                var reduced = cost - potentials[hub] - best;
                if (reduced <= reach)
                {
                    Lanes.Add(node, _count + hub, cost, reduced > noise ? -reduced / curvature : 0);
                }
            }
        }
    }

    /// <summary>The largest reduced cost at which a lane of a spoke with this mass could open.</summary>
    [MethodImpl(Hot.Inline)]
    private static double Reach(long mass, double spread, double curvature, double noise) =>
        (curvature * (MassUnits.ToShare(mass) + spread)) + (2 * noise);

    [MethodImpl(Hot.Loop)]
    private void CombinePotentials(ThinTable table, ThinLinearProgram linear, double curvature)
    {
        _potentials.Reserve(_count + table.Hubs);
        var moves = _projection.Potentials;
        for (var node = 0; node < _count; node++)
        {
            _potentials[node] = linear.Prices.Best[_spokes[node]] + (curvature * moves[node]);
        }

        for (var hub = 0; hub < table.Hubs; hub++)
        {
            _potentials[_count + hub] = linear.Potentials[hub] - (curvature * moves[_count + hub]);
        }
    }
}
