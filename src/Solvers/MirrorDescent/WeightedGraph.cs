using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>Adjacency lists in one pool. A list that outgrows its place moves to the pool's end.</summary>
internal sealed class WeightedGraph
{
    private Buffer<Extent> _extents;
    private Buffer<Link> _pool;
    private int _used;

    public Buffer<Extent> Extents => _extents;

    /// <summary>The pool, which <see cref="MakeRoom"/> may replace.</summary>
    public Buffer<Link> Pool => _pool;

    [MethodImpl(Hot.Inline)]
    public Span<Link> Links(int node) => _pool.Slice(_extents[node].Start, _extents[node].Degree);

    /// <summary>Builds the graph, with unit weights, on nodes given in ascending order.</summary>
    [MethodImpl(Hot.Loop)]
    public void Build(ReadOnlySpan<int> nodes, ReadOnlySpan<Edge> edges)
    {
        _extents.Reset(nodes[^1] + 1);
        var lists = _extents;
        foreach (var (row, column) in edges)
        {
            lists[row].Capacity++;
            lists[column].Capacity++;
        }

        _used = 0;
        foreach (var node in nodes)
        {
            lists[node].Start = _used;
            _used += lists[node].Capacity += 2;
        }

        _pool.Reserve(_used);
        var links = _pool;
        foreach (var (row, column) in edges)
        {
            links[lists[row].Start + lists[row].Degree++] = new Link { Node = column, Weight = 1 };
            links[lists[column].Start + lists[column].Degree++] = new Link { Node = row, Weight = 1 };
        }
    }

    [MethodImpl(Hot.Inline)]
    public void MakeRoom(int node, int degree)
    {
        if (degree > _extents[node].Capacity)
        {
            Move(node, 2 * degree);
        }
    }

    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    private void Move(int node, int capacity)
    {
        _pool.Reserve(_used + capacity);
        Links(node).CopyTo(_pool.Slice(_used, capacity));
        (_extents[node].Start, _extents[node].Capacity) = (_used, capacity);
        _used += capacity;
    }

    internal struct Extent
    {
        public int Start;
        public int Degree;
        public int Capacity;
    }

    internal struct Link
    {
        public int Node;
        public double Weight;
    }
}
