using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Eliminates the nodes that have two edges, as resistors in series are replaced by one.
/// They are most of a core, and go at a fraction of the cost of a general elimination.
/// </summary>
internal sealed class ChainContraction
{
    private Buffer<Incidence> _incidences;
    private Buffer<Resistor> _resistors;
    private Buffer<Removal> _removals;
    private Buffer<int> _chainNodes;
    private Buffer<int> _junctions;
    private int _removed;
    private int _junctionCount;
    private int _resistorCount;

    /// <summary>The nodes that remain.</summary>
    public ReadOnlySpan<int> Junctions => _junctions.First(_junctionCount);

    /// <summary>The edges that remain. Two may join the same nodes.</summary>
    public ReadOnlySpan<Resistor> Resistors => _resistors.First(_resistorCount);

    /// <summary>
    /// Contracts a graph of unit edges whose nodes are given in ascending order, and passes each removed node's b to its neighbours.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Contract(ReadOnlySpan<int> nodes, ReadOnlySpan<Edge> edges, Buffer<double> values)
    {
        var chainCount = Load(nodes, edges);
        var (at, wires, log) = (_incidences, _resistors, _removals);
        var count = 0;
        foreach (var node in _chainNodes.First(chainCount))
        {
            var (kept, dropped) = (at[node].Any, at[node].Any ^ at[node].All);
            if (kept == dropped)
            {
                // All that is left of a ring.
                _junctions[_junctionCount++] = node;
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

        (_removed, _resistorCount) = (count, left);
    }

    /// <summary>Finds x on the removed nodes from x on the junctions.</summary>
    [MethodImpl(Hot.Loop)]
    public void Expand(Buffer<double> values)
    {
        var log = _removals;
        for (var index = _removed - 1; index >= 0; index--)
        {
            var (node, first, second, towardsFirst) = log[index];
            values[node] += values[second] + (towardsFirst * (values[first] - values[second]));
        }
    }

    [MethodImpl(Hot.Inline)]
    private int Load(ReadOnlySpan<int> nodes, ReadOnlySpan<Edge> edges)
    {
        _incidences.Reset(nodes[^1] + 1);
        _resistors.Reserve(edges.Length);
        _removals.Reserve(nodes.Length);
        _chainNodes.Reserve(nodes.Length);
        _junctions.Reserve(nodes.Length);
        var (at, wires, chain, rest) = (_incidences, _resistors, _chainNodes, _junctions);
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

        _junctionCount = restCount;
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
