using System.Numerics;
using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// The Euclidean projection of a point y onto the plans that use the candidate lanes. It is max(0, y + x[row] − x[column]),
/// where x maximises a concave, piecewise quadratic dual. Semismooth Newton finds x, and is exact once it has the right lanes.
/// </summary>
internal sealed class Projection
{
    private readonly Components _components = new();
    private readonly LaplacianSolver _laplacian = new();
    private readonly LineSearch _lineSearch = new();
    private Buffer<double> _supplies;
    private Buffer<double> _potentials;
    private Buffer<double> _residuals;
    private Buffer<double> _direction;
    private Buffer<Edge> _edges;
    private double _negligible;
    private int _nodes;

    /// <summary>x.</summary>
    public Buffer<double> Potentials => _potentials;

    /// <summary>The Newton steps taken since <see cref="Start"/>.</summary>
    public int Steps { get; private set; }

    /// <summary>Starts at x = 0, for nodes of which the first are rows, and a solve that is to end at the given marginal error.</summary>
    [MethodImpl(Hot.Loop)]
    public void Start(ReadOnlySpan<long> masses, int rows, double finalGoal)
    {
        (_nodes, Steps, _negligible) = (masses.Length, 0, finalGoal / 8);
        _supplies.Reserve(_nodes);
        _residuals.Reserve(_nodes);
        _direction.Reserve(_nodes);
        _potentials.Reset(_nodes);
        for (var node = 0; node < _nodes; node++)
        {
            _supplies[node] = MassUnits.ToShare(node < rows ? masses[node] : -masses[node]);
        }
    }

    /// <summary>
    /// Moves the potentials, and with them the lanes' shares y + x[row] − x[column], until the marginal error is at most the goal
    /// or <see cref="Steps"/> reaches its limit. Returns the marginal error.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public double Run(LaneList lanes, double goal, int maxSteps, CancellationToken cancellationToken)
    {
        _edges.Reserve(lanes.Count);
        var (residual, move) = (_residuals, _direction);
        while (true)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var edgeCount = MeasureResiduals(lanes);
            var error = FixedOrder.SumOfMagnitudes(residual.First(_nodes));
            if (error <= goal || Steps >= maxSteps)
            {
                return error;
            }

            // The lanes in use are mostly connected, and trying costs less than making sure.
            residual.First(_nodes).CopyTo(move.First(_nodes));
            if (!_laplacian.TrySolve(_nodes, _edges.First(edgeCount), move, _negligible))
            {
                edgeCount = _components.Balance(lanes, _edges, edgeCount, residual.First(_nodes), _potentials, _negligible);
                residual.First(_nodes).CopyTo(move.First(_nodes));
                _laplacian.Solve(_nodes, _edges.First(edgeCount), move, cancellationToken);
            }

            var step = _lineSearch.Advance(lanes, move, FixedOrder.Dot(residual.First(_nodes), move.First(_nodes)));
            FixedOrder.AddScaled(_potentials.First(_nodes), step, move.First(_nodes));
            Steps++;
        }
    }

    /// <summary>Finds each node's residual, lists the lanes in use, and returns their number.</summary>
    [MethodImpl(Hot.Loop)]
    private int MeasureResiduals(LaneList lanes)
    {
        var (from, to, shares) = (lanes.From, lanes.To, lanes.Shares);
        var (residual, used, count) = (_residuals, _edges, 0);
        _supplies.First(_nodes).CopyTo(residual.First(_nodes));
        for (var start = 0; start < lanes.Count; start += 64)
        {
            var (end, bits) = (Math.Min(lanes.Count, start + 64), 0UL);
            for (var lane = start; lane < end; lane += Vector<double>.Count)
            {
                bits |= RowScan.Bits(Vector.GreaterThanOrEqual(Vector.LoadUnsafe(ref shares[lane]), Vector<double>.Zero)) << lane;
            }

            for (bits &= ulong.MaxValue >> (start + 64 - end); bits != 0; bits &= bits - 1)
            {
                var lane = start + BitOperations.TrailingZeroCount(bits);
                var (row, column, share) = (from[lane], to[lane], shares[lane]);
                used[count++] = new Edge(row, column);
                residual[row] -= share;
                residual[column] += share;
            }
        }

        return count;
    }
}
