using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Solves Lx = b for the Laplacian of a graph with unit weights, where b sums to zero on each component.
/// A plan's graph is a forest with a few cycles, so leaves are peeled off first, and only the rest is factorised.
/// </summary>
internal sealed class LaplacianSolver
{
    private readonly SparseElimination core = new();
    private Buffer<int> degrees;
    private Buffer<int> neighbourSums;
    private Buffer<int> leaves;

    /// <summary>Overwrites <paramref name="values"/>, which holds b, with x.</summary>
    [MethodImpl(Hot.Loop)]
    public void Solve(int nodes, ReadOnlySpan<Edge> edges, Buffer<double> values, CancellationToken cancellationToken)
    {
        degrees.Reset(nodes);
        neighbourSums.Reset(nodes);
        leaves.Reserve(nodes + 1);
        var (degree, neighbour, queue) = (degrees, neighbourSums, leaves);

        // The exclusive-or of a node's neighbours is its only neighbour once it is a leaf, so no lists are needed.
        foreach (var (row, column) in edges)
        {
            degree[row]++;
            degree[column]++;
            neighbour[row] ^= column;
            neighbour[column] ^= row;
        }

        var count = 0;
        for (var node = 0; node < nodes; node++)
        {
            queue[count] = node;
            count += degree[node] == 1 ? 1 : 0;
        }

        for (var head = 0; head < count; head++)
        {
            var leaf = queue[head];
            if (degree[leaf] == 0)
            {
                // The last node of a tree: its value is rounding, and stands as the tree's arbitrary constant.
                neighbour[leaf] = leaf;
                continue;
            }

            var parent = neighbour[leaf];
            degree[leaf] = 0;
            values[parent] += values[leaf];
            neighbour[parent] ^= leaf;
            queue[count] = parent;
            count += --degree[parent] == 1 ? 1 : 0;
        }

        core.Solve(nodes, edges, degree, values, cancellationToken);
        for (var head = count - 1; head >= 0; head--)
        {
            var leaf = queue[head];
            values[leaf] += values[neighbour[leaf]];
        }
    }
}
