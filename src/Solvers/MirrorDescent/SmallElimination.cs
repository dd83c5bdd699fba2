using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GotEval.Solvers;

/// <summary>
/// The elimination of <see cref="SparseElimination"/> for graphs so small, once their chains are contracted, that a node's neighbours
/// fit in 256 bits and the weights in a table. With no lists to search it is much faster, and at λ = 50 it is the usual case.
/// </summary>
internal sealed class SmallElimination
{
    private const int Words = 4;
    private const int MaxNodes = 64 * Words;
    private const int MaxEdgesPerNode = 5;

    private readonly ChainContraction _chains = new();
    private Buffer<int> _indices;
    private Buffer<int> _waiting;
    private Buffer<(int Node, int Start)> _pivots;
    private Buffer<double> _values;
    private Buffer<WeightedGraph.Link> _factors;

    // Bits are only ever set, so a node's neighbours are those of its bits that are also in the living set.
    private Buffer<ulong> _neighbours;
    private Buffer<ulong> _living;

    // The upper triangle of the weights. Elimination clears what it reads, so the table is all zeros between solves.
    private Buffer<double> _weights;

    /// <summary>Whether a graph that contracts to this size is small enough, and sparse enough not to fill in.</summary>
    public static bool Suits(int nodes, int edges) => nodes <= MaxNodes && edges <= MaxEdgesPerNode * nodes;

    /// <summary>Overwrites b with x on the given nodes. Returns the sum, in size, of what b adds up to on each component.</summary>
    [MethodImpl(Hot.Loop)]
    public double Solve(ReadOnlySpan<int> core, ReadOnlySpan<Edge> edges, Buffer<double> allValues)
    {
        _chains.Contract(core, edges, allValues);
        var nodes = _chains.Junctions;
        _indices.Reserve(core[^1] + 1);
        Load(nodes, allValues);
        var (used, imbalance) = EliminateAll(nodes.Length);

        var (solution, links) = (_values, _factors);
        for (var done = nodes.Length - 1; done >= 0; done--)
        {
            var (node, start) = _pivots[done];
            var value = solution[node];
            while (used > start)
            {
                ref var link = ref links[--used];
                value += link.Weight * solution[link.Node];
            }

            allValues[nodes[node]] = solution[node] = value;
        }

        _chains.Expand(allValues);
        return imbalance;
    }

    [MethodImpl(Hot.Inline)]
    private static int Place(int first, int second, int size)
    {
        var below = (second - first) & ((second - first) >> 31);
        return ((first + below) * size) + second - below;
    }

    [MethodImpl(Hot.Loop)]
    private void Load(ReadOnlySpan<int> nodes, Buffer<double> allValues)
    {
        var size = nodes.Length;
        _waiting.Reserve(size);
        _pivots.Reserve(size);
        _values.Reserve(size);
        _weights.Reserve(size * size);
        _factors.Reserve(size * size / 2);
        _neighbours.Reset(size * Words);
        _living.Reset(Words, ulong.MaxValue);
        var (index, bits, weight, queue, value) = (_indices, _neighbours, _weights, _waiting, _values);
        for (var node = 0; node < nodes.Length; node++)
        {
            (index[nodes[node]], queue[node], value[node]) = (node, node, allValues[nodes[node]]);
            bits[(node * Words) + (node >> 6)] = 1UL << node;
        }

        foreach (var edge in _chains.Resistors)
        {
            var (first, second) = (index[edge.First], index[edge.Second]);
            bits[(first * Words) + (second >> 6)] |= 1UL << second;
            bits[(second * Words) + (first >> 6)] |= 1UL << first;
            weight[Place(first, second, size)] += 1 / edge.Resistance;
        }
    }

    /// <summary>Sweeps the waiting nodes for those of low degree, and raises the limit when a sweep finds few.</summary>
    [MethodImpl(Hot.Loop)]
    private (int Links, double Imbalance) EliminateAll(int size)
    {
        var (queue, bits, alive) = (_waiting, _neighbours, _living);
        var (done, used, imbalance) = (0, 0, 0.0);
        for (int left = size, limit = 3; left > 0; )
        {
            var kept = 0;
            foreach (var node in queue.First(left))
            {
                var at = node * Words;
                var degree =
                    BitOperations.PopCount(bits[at] & alive[0])
                    + BitOperations.PopCount(bits[at + 1] & alive[1])
                    + BitOperations.PopCount(bits[at + 2] & alive[2])
                    + BitOperations.PopCount(bits[at + 3] & alive[3])
                    - 1;
                if (degree > limit)
                {
                    queue[kept++] = node;
                    continue;
                }

                imbalance += degree == 0 ? Math.Abs(_values[node]) : 0;
                alive[node >> 6] &= ~(1UL << node);
                _pivots[done++] = (node, used);
                Eliminate(node, used, size);
                used += degree;
            }

            limit += kept * 2 > left ? 1 + (limit / 4) : 0;
            left = kept;
        }

        return (used, imbalance);
    }

    [MethodImpl(Hot.Loop)]
    private void Eliminate(int node, int start, int size)
    {
        var (bits, weight, links, value) = (_neighbours, _weights, _factors, _values);
        var (end, pivot) = (start, 0.0);
        for (var first = 0; first < size; first += 64)
        {
            for (var found = bits[(node * Words) + (first >> 6)] & _living[first >> 6]; found != 0; found &= found - 1)
            {
                var other = first + BitOperations.TrailingZeroCount(found);
                ref var entry = ref weight[Place(node, other, size)];
                links[end++] = new WeightedGraph.Link { Node = other, Weight = entry };
                pivot += entry;
                entry = 0;
            }
        }

        var (inverse, load) = (end > start ? 1 / pivot : 0, value[node]);
        var joined = Vector256.LoadUnsafe(ref bits[node * Words]);
        value[node] = load * inverse;
        for (var slot = start; slot < end; slot++)
        {
            var other = links[slot].Node;
            var fraction = links[slot].Weight *= inverse;
            value[other] += fraction * load;
            (Vector256.LoadUnsafe(ref bits[other * Words]) | joined).StoreUnsafe(ref bits[other * Words]);
            var row = other * size;
            for (var later = slot + 1; later < end; later++)
            {
                weight[row + links[later].Node] += fraction * links[later].Weight;
            }
        }
    }
}
