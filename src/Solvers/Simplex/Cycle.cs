using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// The cycle that a lane closes in a <see cref="SpanningTree"/>: the paths from its ends up to, but not including, their common ancestor.
/// </summary>
internal sealed class Cycle
{
    private Buffer<int> _rowPath;
    private Buffer<int> _columnPath;
    private Buffer<long> _visits;
    private long _clock;
    private int _rowSteps;
    private int _columnSteps;

    public ReadOnlySpan<int> RowSide => _rowPath.First(_rowSteps);

    public ReadOnlySpan<int> ColumnSide => _columnPath.First(_columnSteps);

    [MethodImpl(Hot.Inline)]
    public void Reserve(int nodes)
    {
        _rowPath.Reserve(nodes);
        _columnPath.Reserve(nodes);
        _visits.Reserve(nodes);
    }

    /// <summary>
    /// Both ends climb at once, stamping what they pass with the time, until one meets the other's stamp.
    /// The row's stamps are even and the column's odd. The root is its own parent, so an end that gets there waits.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public void Trace(Buffer<SpanningTree.Node> tree, int row, int column)
    {
        var (rowSide, columnSide, visit, start) = (_rowPath, _columnPath, _visits, _clock + 2);
        for (var step = 0; ; step++)
        {
            var now = start + (2 * step);
            if (visit[row] < start)
            {
                visit[row] = now;
            }
            else if ((visit[row] & 1) != 0)
            {
                (_clock, _rowSteps, _columnSteps) = (now, step, (int)(visit[row] - start) / 2);
                return;
            }

            if (visit[column] < start)
            {
                visit[column] = now + 1;
            }
            else if ((visit[column] & 1) == 0)
            {
                (_clock, _rowSteps, _columnSteps) = (now, (int)(visit[column] - start) / 2, step);
                return;
            }

            (rowSide[step], columnSide[step]) = (row, column);
            (row, column) = (tree[row].Parent, tree[column].Parent);
        }
    }

    /// <summary>
    /// The most flow that the cycle can take, and the last arc to block it going round from the ancestor, which keeps the tree
    /// strongly feasible. That arc is a step of the row's side, or the complement of a step of the column's.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public (long Flow, int Leaving) FindBottleneck(Buffer<SpanningTree.Node> tree)
    {
        // Paths alternate between rows and columns, so the arcs that lose flow are the even ones on both sides.
        // Which is least cannot be predicted, so masks stand in for branches.
        var (flow, leaving) = (long.MaxValue, 0);
        for (var step = 0; step < _rowSteps; step += 2)
        {
            var difference = tree[_rowPath[step]].Flow - flow;
            flow += difference & (difference >> 63);
            leaving ^= (leaving ^ step) & (int)(difference >> 63);
        }

        for (var step = 0; step < _columnSteps; step += 2)
        {
            var difference = tree[_columnPath[step]].Flow - flow;
            flow += difference & (difference >> 63);
            leaving ^= (leaving ^ ~step) & (int)((difference - 1) >> 63);
        }

        return (flow, leaving);
    }
}
