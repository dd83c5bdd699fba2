using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Solves Lx = b for the Laplacian of a graph with unit weights. There is a solution when b sums to zero on each component.
/// A plan's graph is a forest with a few cycles, so leaves are peeled off first, and only the remaining core is factorised.
/// </summary>
internal sealed class LaplacianSolver
{
    private readonly SmallElimination _small = new();
    private readonly SparseElimination _large = new();
    private Buffer<Peeling> _peelings;
    private Buffer<int> _leaves;
    private Buffer<int> _coreNodes;
    private Buffer<Edge> _coreEdges;

    /// <summary>Overwrites <paramref name="values"/>, which holds a b that is known to have a solution, with x.</summary>
    public void Solve(int nodes, ReadOnlySpan<Edge> edges, Buffer<double> values, CancellationToken cancellationToken) =>
        Solve(nodes, edges, values, double.PositiveInfinity, cancellationToken);

    /// <summary>
    /// The same for any b. Gives up, leaving the values spoilt, when the components' sums exceed <paramref name="negligible"/>,
    /// or when the core is too large to be worth the attempt.
    /// </summary>
    public bool TrySolve(int nodes, ReadOnlySpan<Edge> edges, Buffer<double> values, double negligible) =>
        Solve(nodes, edges, values, negligible, CancellationToken.None);

    [MethodImpl(Hot.Loop)]
    private bool Solve(int nodes, ReadOnlySpan<Edge> edges, Buffer<double> values, double negligible, CancellationToken cancellationToken)
    {
        var leafCount = Peel(nodes, edges, values);
        var (nodeCount, edgeCount, chained, imbalance) = FindCore(nodes, edges, values);
        if (imbalance > negligible)
        {
            return false;
        }

        if (nodeCount > 0 && SmallElimination.Suits(nodeCount - chained, edgeCount - chained))
        {
            imbalance += _small.Solve(_coreNodes.First(nodeCount), _coreEdges.First(edgeCount), values);
        }
        else if (nodeCount > 0)
        {
            if (double.IsFinite(negligible))
            {
                return false;
            }

            _large.Solve(_coreNodes.First(nodeCount), _coreEdges.First(edgeCount), values, cancellationToken);
        }

        var (queue, peeling) = (_leaves, _peelings);
        while (--leafCount >= 0)
        {
            var leaf = queue[leafCount];
            values[leaf] += values[peeling[leaf].Neighbours];
        }

        return imbalance <= negligible;
    }

    /// <summary>Folds each leaf into its neighbour, and returns how many went.</summary>
    [MethodImpl(Hot.Loop)]
    private int Peel(int nodes, ReadOnlySpan<Edge> edges, Buffer<double> values)
    {
        _peelings.Reset(nodes);
        _leaves.Reserve(nodes + 1);
        var (peeling, queue) = (_peelings, _leaves);
        foreach (var (row, column) in edges)
        {
            peeling[row].Degree++;
            peeling[row].Neighbours ^= column;
            peeling[column].Degree++;
            peeling[column].Neighbours ^= row;
        }

        var (count, peeled) = (0, 0);
        for (var node = 0; node < nodes; node++)
        {
            queue[count] = node;
            count += peeling[node].Degree == 1 ? 1 : 0;
        }

        for (var head = 0; head < count; head++)
        {
            var leaf = queue[head];
            if (peeling[leaf].Degree == 1)
            {
                var parent = peeling[leaf].Neighbours;
                peeling[leaf].Degree = -1;
                values[parent] += values[leaf];
                peeling[parent].Neighbours ^= leaf;
                queue[peeled++] = leaf;
                queue[count] = parent;
                count += --peeling[parent].Degree == 1 ? 1 : 0;
            }
        }

        return peeled;
    }

    /// <summary>
    /// Lists the core, and counts its nodes with two edges. A node with no edges left is all that remains of a tree: its x is zero, and its
    /// value the tree's imbalance.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private (int Nodes, int Edges, int Chained, double Imbalance) FindCore(int nodes, ReadOnlySpan<Edge> edges, Buffer<double> values)
    {
        _coreNodes.Reserve(nodes + 1);
        _coreEdges.Reserve(edges.Length + 1);
        var (peeling, innerNodes, innerEdges) = (_peelings, _coreNodes, _coreEdges);
        var (nodeCount, edgeCount, chained, imbalance) = (0, 0, 0, 0.0);
        for (var node = 0; node < nodes; node++)
        {
            innerNodes[nodeCount] = node;
            nodeCount += peeling[node].Degree > 0 ? 1 : 0;
            chained += peeling[node].Degree == 2 ? 1 : 0;
            if (peeling[node].Degree == 0)
            {
                imbalance += Math.Abs(values[node]);
                values[node] = 0;
            }
        }

        foreach (var edge in edges)
        {
            innerEdges[edgeCount] = edge;
            edgeCount += (peeling[edge.Row].Degree | peeling[edge.Column].Degree) >= 0 ? 1 : 0;
        }

        return (nodeCount, edgeCount, chained, imbalance);
    }

    private struct Peeling
    {
        /// <summary>The edges that the node still has, or −1 once it is peeled.</summary>
        public int Degree;

        /// <summary>The exclusive-or of its neighbours, which for a leaf is the only one. It saves keeping lists.</summary>
        public int Neighbours;
    }
}
