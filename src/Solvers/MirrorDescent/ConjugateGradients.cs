using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Solves a dense Laplacian system roughly, by conjugate gradients with the diagonal as preconditioner.
/// Any iterate is an ascent direction for Newton's method, whose next step corrects what is left.
/// </summary>
internal sealed class ConjugateGradients
{
    /// <summary>L is singular. A little more diagonal stops the rounding in b from driving x along its null space.</summary>
    private const double Ridge = 1e-9;

    /// <summary>What is left of the residual at the end.</summary>
    private const double Reduction = 1e-4;

    private Buffer<State> _states;
    private Buffer<double> _directions;

    /// <summary>Overwrites b with x on the given nodes.</summary>
    [MethodImpl(Hot.Loop)]
    public void Solve(WeightedGraph graph, ReadOnlySpan<int> nodes, Buffer<double> values, CancellationToken cancellationToken)
    {
        _states.Reserve(nodes[^1] + 1);
        _directions.Reserve(nodes[^1] + 1);
        var (state, direction) = (_states, _directions);
        var size = 0.0;
        foreach (var node in nodes)
        {
            var diagonal = 0.0;
            foreach (ref var link in graph.Links(node))
            {
                diagonal += link.Weight;
            }

            diagonal *= 1 + Ridge;
            var inverse = diagonal > 0 ? 1 / diagonal : 0;
            state[node] = new State
            {
                Residual = values[node],
                Diagonal = diagonal,
                Inverse = inverse,
            };
            direction[node] = values[node] * inverse;
            size += values[node] * direction[node];
            values[node] = 0;
        }

        var goal = size * Reduction * Reduction;
        for (var iteration = 0; iteration < 2 * nodes.Length && size > goal; iteration++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var curvature = Multiply(graph, nodes);
            if (!(curvature > 0))
            {
                return;
            }

            var (step, previous) = (size / curvature, size);
            size = 0;
            foreach (var node in nodes)
            {
                values[node] += step * direction[node];
                var residual = state[node].Residual -= step * state[node].Product;
                size += residual * residual * state[node].Inverse;
            }

            var momentum = size / previous;
            foreach (var node in nodes)
            {
                direction[node] = (state[node].Residual * state[node].Inverse) + (momentum * direction[node]);
            }
        }
    }

    /// <summary>Multiplies the direction d by L, and returns dᵀLd.</summary>
    [MethodImpl(Hot.Loop)]
    private double Multiply(WeightedGraph graph, ReadOnlySpan<int> nodes)
    {
        var (state, direction) = (_states, _directions);
        var curvature = 0.0;
        foreach (var node in nodes)
        {
            var links = graph.Links(node);
            var (even, odd, slot) = (state[node].Diagonal * direction[node], 0.0, 0);
            for (; slot + 1 < links.Length; slot += 2)
            {
                even -= links[slot].Weight * direction[links[slot].Node];
                odd -= links[slot + 1].Weight * direction[links[slot + 1].Node];
            }

            if (slot < links.Length)
            {
                even -= links[slot].Weight * direction[links[slot].Node];
            }

            state[node].Product = even + odd;
            curvature += direction[node] * (even + odd);
        }

        return curvature;
    }

    private struct State
    {
        public double Residual;
        public double Product;
        public double Diagonal;
        public double Inverse;
    }
}
