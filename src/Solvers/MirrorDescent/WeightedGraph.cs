using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>Adjacency lists in one pool. A list that outgrows its place moves to the pool's end.</summary>
internal sealed class WeightedGraph
{
    private Buffer<Extent> extents;
    private Buffer<Link> pool;
    private int used;

    public Buffer<Extent> Extents => extents;

    /// <summary>The pool, which <see cref="MakeRoom"/> may replace.</summary>
    public Buffer<Link> Pool => pool;

    [MethodImpl(Hot.Inline)]
    public Span<Link> Links(int node) => pool.Slice(extents[node].Start, extents[node].Degree);

    /// <summary>Builds the graph, with unit weights, on nodes given in ascending order.</summary>
    [MethodImpl(Hot.Loop)]
    public void Build(ReadOnlySpan<int> nodes, ReadOnlySpan<Edge> edges)
    {
        extents.Reset(nodes[^1] + 1);
        var lists = extents;
        foreach (var (row, column) in edges)
        {
            lists[row].Capacity++;
            lists[column].Capacity++;
        }

        used = 0;
        foreach (var node in nodes)
        {
            lists[node].Start = used;
            used += lists[node].Capacity += 2;
        }

        pool.Reserve(used);
        var links = pool;
        foreach (var (row, column) in edges)
        {
            links[lists[row].Start + lists[row].Degree++] = new Link { Node = column, Weight = 1 };
            links[lists[column].Start + lists[column].Degree++] = new Link { Node = row, Weight = 1 };
        }
    }

    [MethodImpl(Hot.Inline)]
    public void MakeRoom(int node, int degree)
    {
        if (degree > extents[node].Capacity)
        {
            Move(node, 2 * degree);
        }
    }

    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    private void Move(int node, int capacity)
    {
        pool.Reserve(used + capacity);
        Links(node).CopyTo(pool.Slice(used, capacity));
        (extents[node].Start, extents[node].Capacity) = (used, capacity);
        used += capacity;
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
