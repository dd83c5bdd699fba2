using System.Numerics;
using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// The Euclidean projection of a point y onto the plans that use the candidate lanes. It is max(0, y + x[row] − x[column]),
/// where x maximises a concave, piecewise quadratic dual. Semismooth Newton finds x, and is exact once it has the right lanes.
/// </summary>
internal sealed class Projection
{
    private readonly Components components = new();
    private readonly LaplacianSolver laplacian = new();
    private readonly LineSearch lineSearch = new();
    private Buffer<double> supplies;
    private Buffer<double> potentials;
    private Buffer<double> residuals;
    private Buffer<double> direction;
    private Buffer<Edge> edges;
    private double negligible;
    private int nodes;

    /// <summary>x.</summary>
    public Buffer<double> Potentials => potentials;

    /// <summary>The Newton steps taken since <see cref="Start"/>.</summary>
    public int Steps { get; private set; }

    /// <summary>Starts at x = 0, for a solve that is to end at the given marginal error.</summary>
    [MethodImpl(Hot.Loop)]
    public void Start(SubTable table, double finalGoal)
    {
        (nodes, Steps, negligible) = (table.Nodes, 0, finalGoal / 8);
        supplies.Reserve(nodes);
        residuals.Reserve(nodes);
        direction.Reserve(nodes);
        potentials.Reset(nodes);
        for (var node = 0; node < nodes; node++)
        {
            supplies[node] = MassUnits.ToShare(node < table.Rows ? table.Masses[node] : -table.Masses[node]);
        }
    }

    /// <summary>
    /// Moves the potentials, and with them the lanes' shares y + x[row] − x[column], until the marginal error is at most the goal
    /// or <see cref="Steps"/> reaches its limit. Returns the marginal error.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public double Run(LaneList lanes, double goal, int maxSteps, CancellationToken cancellationToken)
    {
        edges.Reserve(lanes.Count);
        var (residual, move) = (residuals, direction);
        while (true)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var edgeCount = MeasureResiduals(lanes);
            var error = FixedOrder.SumOfMagnitudes(residual.First(nodes));
            if (error <= goal || Steps >= maxSteps)
            {
                return error;
            }

            // The lanes in use are mostly connected, and trying costs less than making sure.
            residual.First(nodes).CopyTo(move.First(nodes));
            if (!laplacian.TrySolve(nodes, edges.First(edgeCount), move, negligible))
            {
                edgeCount = components.Balance(lanes, edges, edgeCount, residual.First(nodes), potentials, negligible);
                residual.First(nodes).CopyTo(move.First(nodes));
                laplacian.Solve(nodes, edges.First(edgeCount), move, cancellationToken);
            }

            var step = lineSearch.Advance(lanes, move, FixedOrder.Dot(residual.First(nodes), move.First(nodes)));
            FixedOrder.AddScaled(potentials.First(nodes), step, move.First(nodes));
            Steps++;
        }
    }

    /// <summary>Finds each node's residual, lists the lanes in use, and returns their number.</summary>
    [MethodImpl(Hot.Loop)]
    private int MeasureResiduals(LaneList lanes)
    {
        var (from, to, shares) = (lanes.From, lanes.To, lanes.Shares);
        var (residual, used, count) = (residuals, edges, 0);
        supplies.First(nodes).CopyTo(residual.First(nodes));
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
