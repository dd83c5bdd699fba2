using System.Numerics;
using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// The elimination of <see cref="SparseElimination"/> for graphs so small that neighbours fit in a few words of bits
/// and weights in a table. With no lists to search it is much faster, and at λ = 50 it is the usual case.
/// </summary>
internal sealed class SmallElimination
{
    private const int MaxNodes = 256;
    private const int MaxEdgesPerNode = 3;

    private Buffer<int> indices;
    private Buffer<int> waiting;
    private Buffer<int> order;
    private Buffer<int> ends;
    private Buffer<ulong> neighbours;
    private Buffer<double> values;
    private Buffer<WeightedGraph.Link> factors;

    // The upper triangle of the weights. Elimination clears what it reads, so the table is all zeros between solves.
    private Buffer<double> weights;
    private int size;
    private int words;

    /// <summary>Whether the graph is small enough, and sparse enough not to fill in.</summary>
    public static bool Suits(int nodes, int edges) => nodes <= MaxNodes && edges <= MaxEdgesPerNode * nodes;

    /// <summary>Overwrites b with x on the given nodes. Returns the sum, in size, of what b adds up to on each component.</summary>
    [MethodImpl(Hot.Loop)]
    public double Solve(ReadOnlySpan<int> nodes, ReadOnlySpan<Edge> edges, Buffer<double> allValues)
    {
        Load(nodes, edges, allValues);
        var (queue, bits) = (waiting, neighbours);
        var (done, used, imbalance) = (0, 0, 0.0);
        for (int left = size, limit = 2; left > 0;)
        {
            var kept = 0;
            foreach (var node in queue.First(left))
            {
                var degree = 0;
                for (var word = 0; word < words; word++)
                {
                    degree += BitOperations.PopCount(bits[(node * words) + word]);
                }

                if (degree > limit)
                {
                    queue[kept++] = node;
                    continue;
                }

                imbalance += degree == 0 ? Math.Abs(values[node]) : 0;
                Eliminate(node, used, degree);
                (order[done], ends[done]) = (node, used += degree);
                done++;
            }

            limit += kept * 4 > left * 3 ? 1 + (limit / 4) : 0;
            left = kept;
        }

        var (solution, links) = (values, factors);
        while (--done >= 0)
        {
            var value = solution[order[done]];
            for (var start = done == 0 ? 0 : ends[done - 1]; used > start;)
            {
                ref var link = ref links[--used];
                value += link.Weight * solution[link.Node];
            }

            allValues[nodes[order[done]]] = solution[order[done]] = value;
        }

        return imbalance;
    }

    [MethodImpl(Hot.Loop)]
    private void Load(ReadOnlySpan<int> nodes, ReadOnlySpan<Edge> edges, Buffer<double> allValues)
    {
        (size, words) = (nodes.Length, (nodes.Length + 63) / 64);
        indices.Reserve(nodes[^1] + 1);
        waiting.Reserve(size);
        order.Reserve(size);
        ends.Reserve(size);
        values.Reserve(size);
        weights.Reserve(size * size);
        factors.Reserve(size * size / 2);
        neighbours.Reset(size * words);
        var (index, bits, weight) = (indices, neighbours, weights);
        for (var node = 0; node < nodes.Length; node++)
        {
            (index[nodes[node]], waiting[node], values[node]) = (node, node, allValues[nodes[node]]);
        }

        foreach (var edge in edges)
        {
            var (row, column) = (index[edge.Row], index[edge.Column]);
            bits[(row * words) + (column >> 6)] |= 1UL << column;
            bits[(column * words) + (row >> 6)] |= 1UL << row;
            weight[(row * size) + column] = 1;
        }
    }

    [MethodImpl(Hot.Inline)]
    private void Eliminate(int node, int start, int degree)
    {
        var (bits, weight, links, value) = (neighbours, weights, factors, values);
        var (end, pivot) = (start, 0.0);
        for (var word = 0; word < words; word++)
        {
            for (var found = bits[(node * words) + word]; found != 0; found &= found - 1)
            {
                var other = (word * 64) + BitOperations.TrailingZeroCount(found);
                var below = (other - node) & ((other - node) >> 31);
                ref var entry = ref weight[((node + below) * size) + other - below];
                links[end++] = new WeightedGraph.Link { Node = other, Weight = entry };
                pivot += entry;
                entry = 0;
            }
        }

        var (inverse, load) = (degree > 0 ? 1 / pivot : 0, value[node]);
        value[node] = load * inverse;
        for (var slot = start; slot < end; slot++)
        {
            var other = links[slot].Node;
            var fraction = links[slot].Weight *= inverse;
            value[other] += fraction * load;
            for (var later = slot + 1; later < end; later++)
            {
                weight[(other * size) + links[later].Node] += fraction * links[later].Weight;
            }

            for (var word = 0; word < words; word++)
            {
                bits[(other * words) + word] |= bits[(node * words) + word];
            }

            bits[(other * words) + (other >> 6)] &= ~(1UL << other);
            bits[(other * words) + (node >> 6)] &= ~(1UL << node);
        }
    }
}
