using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// A plan as a weighted mean of vertices of the transport polytope. Plain Frank-Wolfe steps shrink every weight alike, and zigzag.
/// Pairwise steps move weight from one poor vertex to the best, and converge linearly.
/// </summary>
internal sealed class VertexMixture
{
    private const int MaxVertices = 512;
    private const int MaxStepsPerVertex = 20;

    /// <summary>Pairwise steps are cheap beside the oracle, so they go on until the spread of slopes has shrunk this much.</summary>
    private const double Shrinkage = 0.01;

    private readonly List<(int[] Lanes, double[] Shares)> _vertices = [];
    private readonly double[] _weights = new double[MaxVertices];
    private readonly double[] _slopes = new double[MaxVertices];
    private Buffer<double> _products;
    private Buffer<double> _scattered;

    public void Clear() => _vertices.Clear();

    /// <summary>
    /// Adds a vertex, with all the weight if it is the first and otherwise with none. A full mixture first collapses into its plan.
    /// </summary>
    public void Add(int[] lanes, double[] shares, ReadOnlySpan<double> plan)
    {
        if (_vertices.Count == MaxVertices)
        {
            Clear();
            Add([.. Enumerable.Range(0, plan.Length)], [.. plan], plan);
        }

        _products.Reserve(MaxVertices * MaxVertices);
        _scattered.Reset(plan.Length);
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            _scattered[lanes[lane]] = shares[lane];
        }

        var added = _vertices.Count;
        _vertices.Add((lanes, shares));
        _weights[added] = added == 0 ? 1 : 0;
        for (var vertex = 0; vertex <= added; vertex++)
        {
            Product(added, vertex) = Product(vertex, added) = Dot(vertex, _scattered.First(plan.Length));
        }
    }

    /// <summary>
    /// Lowers the objective, whose gradient at the plan is given and whose Hessian is the identity, and rewrites the plan.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Improve(ReadOnlySpan<double> gradient, Span<double> plan, CancellationToken cancellationToken)
    {
        var count = _vertices.Count;
        for (var vertex = 0; vertex < count; vertex++)
        {
            _slopes[vertex] = Dot(vertex, gradient);
        }

        var first = StepBetweenPair();
        for (var step = 0; step < MaxStepsPerVertex * count && StepBetweenPair() > first * Shrinkage; step++)
        {
            cancellationToken.ThrowIfCancellationRequested();
        }

        DropUnused();
        plan.Clear();
        var total = FixedOrder.SumOfMagnitudes(_weights.AsSpan(0, _vertices.Count));
        for (var vertex = 0; vertex < _vertices.Count; vertex++)
        {
            var (lanes, shares) = _vertices[vertex];
            var weight = _weights[vertex] /= total;
            for (var lane = 0; lane < lanes.Length; lane++)
            {
                plan[lanes[lane]] += weight * shares[lane];
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private ref double Product(int first, int second) => ref _products[(first * MaxVertices) + second];

    [MethodImpl(Hot.Loop)]
    private double Dot(int vertex, ReadOnlySpan<double> values)
    {
        var (lanes, shares) = _vertices[vertex];
        var sum = 0.0;
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            sum += shares[lane] * values[lanes[lane]];
        }

        return sum;
    }

    /// <summary>
    /// Takes the exact line search towards the best vertex from whichever other gains most. Returns the spread of slopes before it.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private double StepBetweenPair()
    {
        var (count, best) = (_vertices.Count, 0);
        for (var vertex = 1; vertex < count; vertex++)
        {
            best = _slopes[vertex] < _slopes[best] ? vertex : best;
        }

        var (worst, moved, gain, spread) = (best, 0.0, 0.0, 0.0);
        for (var vertex = 0; vertex < count; vertex++)
        {
            // The squared distance is a difference, so it is never taken to be smaller than its rounding.
            var slope = _weights[vertex] > 0 ? _slopes[vertex] - _slopes[best] : 0;
            var curvature =
                Math.Abs(Product(best, best) + Product(vertex, vertex) - (2 * Product(best, vertex))) + (1e-15 * Product(best, best));
            var length = double.MinNative(_weights[vertex], slope / curvature);
            spread = double.MaxNative(spread, slope);
            if (length * (slope - (length * curvature / 2)) is var decrease && decrease > gain)
            {
                (worst, moved, gain) = (vertex, length, decrease);
            }
        }

        _weights[worst] -= moved;
        _weights[best] += moved;
        for (var vertex = 0; vertex < count; vertex++)
        {
            _slopes[vertex] += moved * (Product(best, vertex) - Product(worst, vertex));
        }

        return spread;
    }

    private void DropUnused()
    {
        for (var vertex = _vertices.Count - 1; vertex >= 0; vertex--)
        {
            if (_weights[vertex] > 0)
            {
                continue;
            }

            var last = _vertices.Count - 1;
            (_vertices[vertex], _weights[vertex]) = (_vertices[last], _weights[last]);
            _vertices.RemoveAt(last);
            for (var other = 0; other < last; other++)
            {
                Product(vertex, other) = Product(other, vertex) = Product(last, other == vertex ? last : other);
            }
        }
    }
}
