using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// A basis of the network simplex: a tree over the rows, the columns and an artificial root, threaded in preorder.
/// Arcs lead from rows to columns, so a row's arc points up to its parent and a column's points down from it.
/// The tree stays strongly feasible (only a row's arc may be empty), which rules out cycling.
/// </summary>
/// <remarks>A row's potential is stored negated, so the reduced cost of a lane is cost + π[row] − π[column].</remarks>
internal sealed class SpanningTree
{
    private readonly Cycle _cycle = new();
    private Buffer<Node> _nodes;
    private Buffer<int> _next;
    private Buffer<int> _previous;
    private Buffer<double> _potentials;
    private int _rows;

    public int Root { get; private set; }

    public Buffer<Node> Nodes => _nodes;

    /// <summary>The node before each one in preorder. The root's is the last.</summary>
    public Buffer<int> Previous => _previous;

    /// <summary>π. Columns outside the tree have minus infinity, which prices them out of every scan.</summary>
    public Buffer<double> Potentials => _potentials;

    /// <summary>Starts a tree of loose nodes, to be joined by <see cref="Hang"/> and finished by <see cref="Close"/>.</summary>
    [MethodImpl(Hot.Loop)]
    public void Clear(SubTable table)
    {
        (_rows, Root) = (table.Rows, table.Nodes);
        _nodes.Reserve(Root + 1);
        _next.Reserve(Root + 1);
        _previous.Reserve(Root + 1);
        _cycle.Reserve(Root + 1);
        _potentials.Reset(Root + RowScan.WidestVector, double.NegativeInfinity);
        var all = _nodes.First(Root + 1);
        for (var node = 0; node < all.Length; node++)
        {
            all[node] = new Node
            {
                Parent = all.Length - 1,
                Size = 1,
                Last = node,
            };
        }
    }

    /// <summary>Hangs a node, whose own children are all in place, under a parent that is still loose.</summary>
    [MethodImpl(Hot.Inline)]
    public void Hang(int child, int parent, long flow, double cost)
    {
        ref var below = ref _nodes[child];
        ref var above = ref _nodes[parent];
        (below.Parent, below.Flow, below.Cost) = (parent, flow, cost);
        Link(_next, _previous, above.Last, child);
        above.Last = below.Last;
        above.Size += below.Size;
    }

    public void Close() => Link(_next, _previous, _nodes[Root].Last, Root);

    /// <summary>Replaces the list with the lanes that carry flow.</summary>
    [MethodImpl(Hot.Loop)]
    public void CopyPlanTo(LaneList lanes)
    {
        lanes.Clear();
        var tree = _nodes.First(Root);
        for (var node = 0; node < tree.Length; node++)
        {
            var parent = tree[node].Parent;
            if (parent != Root && tree[node].Flow > 0)
            {
                var below = (parent - node) & ((parent - node) >> 31);
                lanes.Add(node + below, parent - below, tree[node].Cost, MassUnits.ToShare(tree[node].Flow));
            }
        }
    }

    /// <summary>Reads the arcs' costs again, after the table has changed.</summary>
    public void ReloadCosts(SubTable table)
    {
        for (var node = 0; node < Root; node++)
        {
            var parent = _nodes[node].Parent;
            _nodes[node].Cost = parent == Root ? _nodes[node].Cost : table.Cost(Math.Min(node, parent), Math.Max(node, parent));
        }
    }

    /// <summary>Recomputes the potentials from the tree's costs, which clears their drift, and returns the largest in size.</summary>
    [MethodImpl(Hot.Loop)]
    public double RefreshPotentials()
    {
        var (tree, thread, pi) = (_nodes, _next, _potentials);
        var largest = pi[Root] = 0;
        for (var node = thread[Root]; node != Root; node = thread[node])
        {
            var sign = ((node - _rows) >> 31) | 1;
            pi[node] = pi[tree[node].Parent] + (sign * tree[node].Cost);
            largest = double.MaxNative(largest, Math.Abs(pi[node]));
        }

        return largest;
    }

    /// <summary>Brings in a lane of negative reduced cost, and drops the last arc that blocks its cycle.</summary>
    [MethodImpl(Hot.Loop)]
    public void Pivot(int row, int column, double cost, double reducedCost)
    {
        _cycle.Trace(_nodes, row, column);
        var (flow, leaving) = _cycle.FindBottleneck(_nodes);
        var entering = new Node { Flow = flow, Cost = cost };
        if (leaving >= 0)
        {
            entering.Parent = column;
            Regraft(_cycle.RowSide, leaving, _cycle.ColumnSide, entering, -reducedCost);
        }
        else
        {
            entering.Parent = row;
            Regraft(_cycle.ColumnSide, ~leaving, _cycle.RowSide, entering, reducedCost);
        }
    }

    [MethodImpl(Hot.Inline)]
    private static void Link(Buffer<int> thread, Buffer<int> back, int first, int second)
    {
        thread[first] = second;
        back[second] = first;
    }

    /// <summary>
    /// Sends the entering flow round the cycle, cuts <paramref name="path"/> above <paramref name="cut"/>, and hangs the loose subtree by
    /// the entering arc.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Regraft(ReadOnlySpan<int> path, int cut, ReadOnlySpan<int> otherPath, in Node entering, double shift)
    {
        var (tree, thread, back) = (_nodes, _next, _previous);
        ref var top = ref tree[path[cut]];
        var (size, oldLast, before) = (top.Size, top.Last, back[path[cut]]);
        Link(thread, back, before, thread[oldLast]);
        for (var above = top.Parent; tree[above].Last == oldLast; above = tree[above].Parent)
        {
            tree[above].Last = before;
        }

        Push(path[(cut + 1)..], entering.Flow, -size);
        Push(otherPath, -entering.Flow, size);
        var (first, last) = (path[0], TurnOver(path[..(cut + 1)], entering, size));

        var parent = entering.Parent;
        Link(thread, back, last, thread[parent]);
        Link(thread, back, parent, first);
        for (var above = parent; tree[above].Last == parent; above = tree[above].Parent)
        {
            tree[above].Last = last;
        }

        // Only differences of potentials matter, so the smaller part of the tree moves.
        var rest = tree[Root].Size - size;
        if (size <= rest)
        {
            Shift(first, last, size, shift);
        }
        else
        {
            Shift(thread[last], parent, rest, -shift);
        }
    }

    [MethodImpl(Hot.Inline)]
    private void Push(ReadOnlySpan<int> path, long flow, int growth)
    {
        var tree = _nodes;
        foreach (var node in path)
        {
            tree[node].Flow += flow;
            tree[node].Size += growth;
            flow = -flow;
        }
    }

    /// <summary>Makes the foot of the stem the top of its subtree, and returns the subtree's new last node.</summary>
    [MethodImpl(Hot.Inline)]
    private int TurnOver(ReadOnlySpan<int> stem, in Node entering, int size)
    {
        var (tree, thread, back) = (_nodes, _next, _previous);
        ref var foot = ref tree[stem[0]];
        var (flow, cost, childSize) = (foot.Flow, foot.Cost, foot.Size);
        var (tail, childLast, beforeChild, afterChild) = (foot.Last, foot.Last, back[stem[0]], thread[foot.Last]);
        (foot.Parent, foot.Flow, foot.Cost, foot.Size) = (entering.Parent, entering.Flow, entering.Cost, size);
        var change = -entering.Flow;
        for (var step = 1; step < stem.Length; step++)
        {
            // Each node follows its former child, with whatever stood before and after that child's subtree.
            ref var node = ref tree[stem[step]];
            var beforeNode = back[stem[step]];
            Link(thread, back, tail, stem[step]);
            tail = beforeChild;
            if (node.Last != childLast)
            {
                Link(thread, back, tail, afterChild);
                tail = childLast = node.Last;
                afterChild = thread[childLast];
            }

            beforeChild = beforeNode;
            node.Parent = stem[step - 1];
            (node.Flow, flow) = (flow + change, node.Flow);
            (node.Cost, cost) = (cost, node.Cost);
            (node.Size, childSize) = (size - childSize, node.Size);
            change = -change;
        }

        foreach (var node in stem)
        {
            tree[node].Last = tail;
        }

        return tail;
    }

    /// <summary>Shifts the potentials of a stretch of the thread. Walking in from both ends halves the chain of dependent loads.</summary>
    [MethodImpl(Hot.Inline)]
    private void Shift(int first, int last, int count, double shift)
    {
        var (thread, back, pi) = (_next, _previous, _potentials);
        for (; count > 1; count -= 2)
        {
            pi[first] += shift;
            pi[last] += shift;
            (first, last) = (thread[first], back[last]);
        }

        pi[first] += count * shift;
    }

    /// <summary>A node, with the arc that joins it to its parent and the extent of its subtree in the thread.</summary>
    internal struct Node
    {
        public int Parent;
        public int Size;
        public int Last;
        public long Flow;
        public double Cost;
    }
}
