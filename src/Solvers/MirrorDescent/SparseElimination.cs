using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Gaussian elimination of a Laplacian in order of least degree. Removing a node joins its neighbours pairwise,
/// and each pivot is a sum of weights, so nothing cancels. What would fill in is left to conjugate gradients.
/// </summary>
internal sealed class SparseElimination
{
    private const int MaxDegree = 10;

    private readonly WeightedGraph _graph = new();
    private readonly ConjugateGradients _iterative = new();
    private Buffer<int> _remaining;
    private Buffer<int> _eliminated;
    private Buffer<int> _places;

    /// <summary>Overwrites b with x on the given nodes, which are in ascending order.</summary>
    [MethodImpl(Hot.Loop)]
    public void Solve(ReadOnlySpan<int> nodes, ReadOnlySpan<Edge> edges, Buffer<double> values, CancellationToken cancellationToken)
    {
        var left = nodes.Length;
        _graph.Build(nodes, edges);
        _eliminated.Reserve(left);
        _remaining.Reserve(left);
        _places.Reserve(nodes[^1] + 1);
        nodes.CopyTo(_remaining.First(left));
        var (waiting, order, extents) = (_remaining, _eliminated, _graph.Extents);
        var done = 0;
        for (var limit = 2; left > 0 && limit <= MaxDegree; )
        {
            var kept = 0;
            foreach (var node in waiting.First(left))
            {
                if (extents[node].Degree > limit)
                {
                    waiting[kept++] = node;
                    continue;
                }

                Eliminate(node, values);
                order[done++] = node;
            }

            limit += kept * 4 > left * 3 ? 1 + (limit / 4) : 0;
            left = kept;
        }

        if (left > 0)
        {
            _iterative.Solve(_graph, waiting.First(left), values, cancellationToken);
        }

        while (--done >= 0)
        {
            var node = order[done];
            var value = values[node];
            foreach (ref var link in _graph.Links(node))
            {
                value += link.Weight * values[link.Node];
            }

            values[node] = value;
        }
    }

    /// <summary>Removes a node, and leaves its value and weights divided by the pivot for the back substitution.</summary>
    [MethodImpl(Hot.Loop)]
    private void Eliminate(int node, Buffer<double> values)
    {
        var (extents, place) = (_graph.Extents, _places);
        var degree = extents[node].Degree;
        var pivot = 0.0;
        foreach (ref var link in _graph.Links(node))
        {
            pivot += link.Weight;
            _graph.MakeRoom(link.Node, extents[link.Node].Degree + degree - 2);
        }

        var pool = _graph.Pool;
        var links = _graph.Links(node);
        var (inverse, value) = (degree > 0 ? 1 / pivot : 0, values[node]);
        values[node] = value * inverse;
        foreach (ref var link in links)
        {
            ref var extent = ref extents[link.Node];
            var (start, end) = (extent.Start, extent.Start + extent.Degree);
            for (var slot = start; slot < end; slot++)
            {
                place[pool[slot].Node] = slot;
            }

            pool[place[node]] = pool[--end];
            place[pool[end].Node] = place[node];
            var fraction = link.Weight * inverse;
            values[link.Node] += fraction * value;
            foreach (ref var other in links)
            {
                if (other.Node == link.Node)
                {
                    continue;
                }

                // Places are never cleared, so one counts only if it points into this list and at the right node.
                var slot = place[other.Node];
                if ((uint)(slot - start) < (uint)(end - start) && pool[slot].Node == other.Node)
                {
                    pool[slot].Weight += fraction * other.Weight;
                }
                else
                {
                    pool[end++] = new WeightedGraph.Link { Node = other.Node, Weight = fraction * other.Weight };
                }
            }

            extent.Degree = end - start;
        }

        foreach (ref var link in links)
        {
            link.Weight *= inverse;
        }
    }
}
