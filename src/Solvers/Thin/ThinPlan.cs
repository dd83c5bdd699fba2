using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// The Gini plan of a whole <see cref="ThinTable"/>, with its certificate. That trusts nothing of how the plan was found: the marginals
/// are summed from the lanes, and <see cref="GiniSlack"/> from prices worked out afresh over all of them.
/// </summary>
internal sealed class ThinPlan
{
    private readonly SpokePrices _prices = new();
    private Buffer<int> _laneSpokes;
    private Buffer<int> _laneHubs;
    private Buffer<double> _laneShares;
    private Buffer<double> _spokePotentials;
    private Buffer<double> _hubPotentials;
    private Buffer<long> _served;
    private double _highestHubPotential;
    private Sums _sums;

    /// <summary>The number of lanes. They are sorted by spoke and then by hub.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<int> LaneSpokes => _laneSpokes.First(Count);

    public ReadOnlySpan<int> LaneHubs => _laneHubs.First(Count);

    /// <summary>A spoke's only lane carries its share of the problem, to the bit.</summary>
    public ReadOnlySpan<double> LaneShares => _laneShares.First(Count);

    /// <summary>In cost units, as are all the figures.</summary>
    public Buffer<double> SpokePotentials => _spokePotentials;

    public Buffer<double> HubPotentials => _hubPotentials;

    public double Distance => _sums.Distance;

    public double SquaredNorm => _sums.SquaredNorm;

    public double MarginalError => _sums.MarginalError;

    /// <inheritdoc cref="Outcome.Slack"/>
    public double Slack { get; private set; }

    public double Gap => Math.Abs(Slack + _sums.ErrorAtPotentials);

    [MethodImpl(Hot.Loop)]
    public void Assemble(TransportProblem problem, ThinTable table, ContestedSpokes contested)
    {
        Start(table, contested);
        var shares = table.SpokeShares(problem);
        var (spokes, curvature) = (contested.Spokes.Length, problem.Curvature);
        var (next, lane) = (0, 0);
        for (var node = 0; node < spokes; node++)
        {
            var spoke = contested.Spokes[node];
            AddWhole(table, shares[..spoke], next, curvature);
            lane = AddContested(table, contested, node, lane, shares[spoke], curvature);
            next = spoke + 1;
        }

        AddWhole(table, shares, next, curvature);
        for (var hub = 0; hub < table.Hubs; hub++)
        {
            _sums.AddError(MassUnits.ToShare(_served[hub]) - table.HubSideShares(problem)[table.HubLocales[hub]], _hubPotentials[hub]);
        }

        Slack = _sums.Slack * curvature;
    }

    [MethodImpl(Hot.Loop)]
    private void Start(ThinTable table, ContestedSpokes contested)
    {
        var room = table.Spokes + contested.Lanes.Count;
        _laneSpokes.Reserve(room);
        _laneHubs.Reserve(room);
        _laneShares.Reserve(room);
        _spokePotentials.Reserve(table.Spokes);
        _hubPotentials.Reserve(table.Hubs);
        _served.Reset(table.Hubs);
        (Count, _sums, _highestHubPotential) = (0, default, double.NegativeInfinity);
        for (var hub = 0; hub < table.Hubs; hub++)
        {
            _hubPotentials[hub] = contested.Potentials[contested.Spokes.Length + hub];
            _highestHubPotential = Math.Max(_highestHubPotential, _hubPotentials[hub]);
        }

        _prices.Find(table, _hubPotentials);
    }

    /// <summary>Sends each spoke from <paramref name="first"/> on to its best hub.</summary>
    [MethodImpl(Hot.Loop)]
    private void AddWhole(ThinTable table, ReadOnlySpan<double> shares, int first, double curvature)
    {
        var (bestHubs, best, second) = (_prices.BestHubs, _prices.Best, _prices.Second);
        var (spokes, hubs, carried, potentials, served) = (_laneSpokes, _laneHubs, _laneShares, _spokePotentials, _served);
        var (count, inverse) = (Count, 1 / curvature);
        var (distance, squaredNorm, slack) = (0.0, 0.0, 0.0);
        for (var spoke = first; spoke < shares.Length; spoke++)
        {
            var share = shares[spoke];
            if (share <= SolutionWriter.Dust)
            {
                // Costs are not negative, so this keeps every lane closed.
                _sums.AddError(-share, potentials[spoke] = -_highestHubPotential);
                continue;
            }

            var hub = (int)bestHubs[spoke];
            var potential = potentials[spoke] = best[spoke] + (curvature * share);
            (spokes[count], hubs[count], carried[count]) = (spoke, hub, share);
            count++;
            served[hub] += MassUnits.FromShare(share);
            distance += share * table.Cost(hub, spoke);
            squaredNorm += share * share;

            // Should another lane be open after all, the plan has no proof.
            slack += potential <= second[spoke] ? GiniSlack.OfLane(share, (potential - best[spoke]) * inverse) : double.PositiveInfinity;
        }

        Count = count;
        _sums.Distance += distance;
        _sums.SquaredNorm += squaredNorm;
        _sums.Slack += slack;
    }

    /// <summary>Adds a spoke whose candidates start at <paramref name="lane"/>, and returns where the next one's do.</summary>
    [MethodImpl(Hot.Loop)]
    private int AddContested(ThinTable table, ContestedSpokes contested, int node, int lane, double share, double curvature)
    {
        var (lanes, spoke, first) = (contested.Lanes, contested.Spokes[node], Count);
        for (; lane < lanes.Count && lanes.From[lane] == node; lane++)
        {
            if (lanes.Shares[lane] > SolutionWriter.Dust)
            {
                (_laneSpokes[Count], _laneHubs[Count]) = (spoke, lanes.To[lane] - contested.Spokes.Length);
                _laneShares[Count++] = lanes.Shares[lane];
            }
        }

        if (Count == first + 1)
        {
            _laneShares[first] = share;
        }

        var (potential, inverse, sent) = (contested.Potentials[node], 1 / curvature, 0.0);
        for (int hub = 0, used = first; hub < table.Hubs; hub++)
        {
            var cost = table.Cost(hub, spoke);
            var wanted = (potential + _hubPotentials[hub] - cost) * inverse;
            if (used < Count && _laneHubs[used] == hub)
            {
                var carried = _laneShares[used++];
                sent += carried;
                _served[hub] += MassUnits.FromShare(carried);
                _sums.Distance += carried * cost;
                _sums.SquaredNorm += carried * carried;
                _sums.Slack += GiniSlack.OfLane(carried, wanted);
            }
            else if (wanted > 0)
            {
                _sums.Slack += GiniSlack.OfLane(0, wanted);
            }
        }

        _sums.AddError(sent - share, _spokePotentials[spoke] = potential);
        return lane;
    }

    private struct Sums
    {
        public double Distance;
        public double SquaredNorm;

        /// <summary>Divided by γ.</summary>
        public double Slack;
        public double MarginalError;
        public double ErrorAtPotentials;

        [MethodImpl(Hot.Inline)]
        public void AddError(double error, double potential)
        {
            MarginalError += Math.Abs(error);
            ErrorAtPotentials += error * potential;
        }
    }
}
