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
    private Buffer<double> supplies;
    private Buffer<double> potentials;
    private Buffer<double> direction;
    private Buffer<double> slopes;
    private Buffer<int> selected;
    private Buffer<Edge> edges;
    private int nodes;

    /// <summary>x.</summary>
    public Buffer<double> Potentials => potentials;

    /// <summary>The Newton steps taken since <see cref="Start"/>.</summary>
    public int Steps { get; private set; }

    [MethodImpl(Hot.Loop)]
    public void Start(SubTable table)
    {
        (nodes, Steps) = (table.Nodes, 0);
        supplies.Reserve(nodes);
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
        selected.Reserve(lanes.Count + RowScan.WidestVector);
        slopes.Reserve(lanes.Count + RowScan.WidestVector);
        edges.Reserve(lanes.Count + 1);
        while (true)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var (edgeCount, error) = MeasureResiduals(lanes);
            if (error <= goal || Steps >= maxSteps)
            {
                return error;
            }

            edgeCount = components.Balance(lanes, edges, edgeCount, direction.First(nodes), potentials, goal / 8);
            laplacian.Solve(nodes, edges.First(edgeCount), direction, cancellationToken);
            Advance(lanes, StepLength(lanes, edgeCount));
            Steps++;
        }
    }

    /// <summary>Lists the lanes in use, and leaves each node's residual in the direction.</summary>
    [MethodImpl(Hot.Loop)]
    private (int Edges, double Error) MeasureResiduals(LaneList lanes)
    {
        var (from, to, shares) = (lanes.From, lanes.To, lanes.Shares);
        var (used, residuals, active) = (selected, direction, edges);
        var count = 0;
        for (int lane = 0, end = lanes.Count; lane < end; lane++)
        {
            used[count] = lane;
            count += shares[lane] >= 0 ? 1 : 0;
        }

        supplies.First(nodes).CopyTo(residuals.First(nodes));
        for (var edge = 0; edge < count; edge++)
        {
            var lane = used[edge];
            var (row, column, share) = (from[lane], to[lane], shares[lane]);
            active[edge] = new Edge(row, column);
            residuals[row] -= share;
            residuals[column] += share;
        }

        var error = 0.0;
        foreach (var residual in residuals.First(nodes))
        {
            error += Math.Abs(residual);
        }

        return (count, error);
    }

    /// <summary>
    /// The step of at most one that maximises the dual. Along a Newton direction the dual's derivative is (1 − t) Σ slope² over
    /// the lanes in use, corrected for the few lanes that open or close before t, so only those are searched.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private double StepLength(LaneList lanes, int edgeCount)
    {
        var (from, to, shares) = (lanes.From, lanes.To, lanes.Shares);
        var (move, slope, flipping) = (direction, slopes, selected);
        var (count, curvature) = (0, 0.0);
        for (int lane = 0, end = lanes.Count; lane < end; lane++)
        {
            var change = slope[lane] = move[from[lane]] - move[to[lane]];
            flipping[count] = lane;
            count += (shares[lane] >= 0 ? 1 : 0) ^ (shares[lane] + change >= 0 ? 1 : 0);
        }

        foreach (var (row, column) in edges.First(edgeCount))
        {
            curvature += (move[row] - move[column]) * (move[row] - move[column]);
        }

        var (low, high, step) = (0.0, 1.0, 1.0);
        for (var trial = 0; trial < 60; trial++)
        {
            var (derivative, second) = (curvature * (1 - step), curvature);
            foreach (var lane in flipping.First(count))
            {
                var (change, share) = (slope[lane], shares[lane] + (step * slope[lane]));
                var flipped = Math.Abs(change) * (share * change > 0 ? 1 : 0);
                derivative -= flipped * share;
                second += flipped * change;
            }

            if (derivative >= 0 && step == 1)
            {
                break;
            }

            (low, high) = derivative > 0 ? (step, high) : (low, step);
            var next = step + (derivative / second);
            if (Math.Abs(next - step) <= 0.01 * step)
            {
                return Math.Min(next, 1);
            }

            step = next > low && next < high ? next : (low + high) / 2;
        }

        return step;
    }

    [MethodImpl(Hot.Loop)]
    private void Advance(LaneList lanes, double step)
    {
        AddScaled(lanes.Shares.First(lanes.Count), slopes, step);
        AddScaled(potentials.First(nodes), direction, step);
    }

    [MethodImpl(Hot.Inline)]
    private static void AddScaled(Span<double> values, Buffer<double> changes, double step)
    {
        var index = 0;
        for (; index + Vector<double>.Count <= values.Length; index += Vector<double>.Count)
        {
            (Vector.LoadUnsafe(ref values[index]) + (step * Vector.LoadUnsafe(ref changes[index]))).StoreUnsafe(ref values[index]);
        }

        for (; index < values.Length; index++)
        {
            values[index] += step * changes[index];
        }
    }
}
