using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Eliminates the nodes that have two edges, as resistors in series are replaced by one.
/// They are most of a core, and go at a fraction of the cost of a general elimination.
/// </summary>
internal sealed class ChainContraction
{
    private Buffer<Incidence> incidences;
    private Buffer<Resistor> resistors;
    private Buffer<Removal> removals;
    private Buffer<int> chainNodes;
    private Buffer<int> junctions;
    private int removed;
    private int junctionCount;
    private int resistorCount;

    /// <summary>The nodes that remain.</summary>
    public ReadOnlySpan<int> Junctions => junctions.First(junctionCount);

    /// <summary>The edges that remain. Two may join the same nodes.</summary>
    public ReadOnlySpan<Resistor> Resistors => resistors.First(resistorCount);

    /// <summary>Contracts a graph of unit edges whose nodes are given in ascending order, and passes each removed node's b to its neighbours.</summary>
    [MethodImpl(Hot.Loop)]
    public void Contract(ReadOnlySpan<int> nodes, ReadOnlySpan<Edge> edges, Buffer<double> values)
    {
        var chainCount = Load(nodes, edges);
        var (at, wires, log) = (incidences, resistors, removals);
        var count = 0;
        foreach (var node in chainNodes.First(chainCount))
        {
            var (kept, dropped) = (at[node].Any, at[node].Any ^ at[node].All);
            if (kept == dropped)
            {
                // All that is left of a ring.
                junctions[junctionCount++] = node;
                continue;
            }

            var (near, far) = (wires[kept], wires[dropped]);
            var (first, second) = (near.First ^ near.Second ^ node, far.First ^ far.Second ^ node);
            var (total, value) = (near.Resistance + far.Resistance, values[node]);
            var towardsFirst = far.Resistance / total;
            values[first] += value * towardsFirst;
            values[second] += value * (1 - towardsFirst);
            values[node] = value * towardsFirst * near.Resistance;
            log[count++] = new Removal(node, first, second, towardsFirst);
            (wires[kept], wires[dropped]) = (new Resistor(first, second, total), default);
            at[second].Any = kept;
            at[second].All ^= kept ^ dropped;
        }

        var left = 0;
        foreach (var wire in wires.First(edges.Length))
        {
            wires[left] = wire;
            left += wire.First != wire.Second ? 1 : 0;
        }

        (removed, resistorCount) = (count, left);
    }

    /// <summary>Finds x on the removed nodes from x on the junctions.</summary>
    [MethodImpl(Hot.Loop)]
    public void Expand(Buffer<double> values)
    {
        var log = removals;
        for (var index = removed - 1; index >= 0; index--)
        {
            var (node, first, second, towardsFirst) = log[index];
            values[node] += values[second] + (towardsFirst * (values[first] - values[second]));
        }
    }

    [MethodImpl(Hot.Inline)]
    private int Load(ReadOnlySpan<int> nodes, ReadOnlySpan<Edge> edges)
    {
        incidences.Reset(nodes[^1] + 1);
        resistors.Reserve(edges.Length);
        removals.Reserve(nodes.Length);
        chainNodes.Reserve(nodes.Length);
        junctions.Reserve(nodes.Length);
        var (at, wires, chain, rest) = (incidences, resistors, chainNodes, junctions);
        for (var edge = 0; edge < edges.Length; edge++)
        {
            var (row, column) = edges[edge];
            wires[edge] = new Resistor(row, column, 1);
            at[row].Add(edge);
            at[column].Add(edge);
        }

        var (chainCount, restCount) = (0, 0);
        foreach (var node in nodes)
        {
            var inChain = at[node].Degree == 2 ? 1 : 0;
            chain[chainCount] = rest[restCount] = node;
            chainCount += inChain;
            restCount += 1 - inChain;
        }

        junctionCount = restCount;
        return chainCount;
    }

    internal readonly record struct Resistor(int First, int Second, double Resistance);

    private readonly record struct Removal(int Node, int First, int Second, double TowardsFirst);

    /// <summary>One of a node's edges and the exclusive-or of them all, which together name both when there are two.</summary>
    private struct Incidence
    {
        public int Any;
        public int All;
        public int Degree;

        [MethodImpl(Hot.Inline)]
        public void Add(int edge) => (Any, All, Degree) = (edge, All ^ edge, Degree + 1);
    }
}
