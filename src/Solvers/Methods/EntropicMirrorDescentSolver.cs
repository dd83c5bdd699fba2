using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Minimises f(P) = ⟨P, M⟩ + (γ/2)‖P‖² by the paper's update, P ← P ⊙ exp(−η∇f(P)), with row and column scaling as the projection.
/// The scalings are carried from step to step as potentials, so a few sweeps suffice. An iteration is one step.
/// </summary>
/// <remarks>
/// No share falls below a floor, from which it could never return. A lane on the floor whose gradient points down would stay there,
/// so it is left out of the arithmetic until the potentials open it again.
/// </remarks>
internal sealed class EntropicMirrorDescentSolver() : IterativeSolver(SolverName, MaxLocales, defaultMaxIterations: 200_000)
{
    public const string SolverName = "entropic-mirror-descent";
    public const int MaxLocales = 2_000;

    private const int StepsPerReview = 20;
    private const int SweepsPerStep = 6;
    private const double LargestExponent = 30;

    /// <summary>The least share, as a fraction of the smaller of the lane's two masses.</summary>
    private const double Floor = 1e-9;

    private Buffer<double> _factors;
    private Buffer<double> _masses;
    private Buffer<double> _sums;
    private Buffer<double> _scalings;

    protected override (bool Converged, int Iterations) Iterate(int maxIterations, CancellationToken cancellationToken)
    {
        _masses.Reserve(Table.Nodes);
        _sums.Reserve(Table.Nodes);
        _scalings.Reserve(Table.Nodes);
        for (var node = 0; node < Table.Nodes; node++)
        {
            _masses[node] = Table.Share(node);
        }

        ListProductPlan();
        var step = 1 / (Problem.Costs.LargestFinite + Problem.Curvature);
        for (var iterations = 1; ; iterations++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Descend(step);
            Scale(step);
            if (iterations % StepsPerReview == 0 || iterations == maxIterations)
            {
                RestLanesOnFloor();
                var proved = IsProved(listOpen: true);
                if (proved || iterations == maxIterations)
                {
                    return (proved, iterations);
                }

                step = NextStep(step);
            }
        }
    }

    private double Gradient(int lane) =>
        Lanes.Costs[lane] + (Problem.Curvature * Lanes.Shares[lane]) + Potentials[Lanes.From[lane]] - Potentials[Lanes.To[lane]];

    [MethodImpl(Hot.Loop)]
    private void Descend(double step)
    {
        _factors.Reserve(Lanes.Count);
        var (from, to, costs, pi, mass) = (Lanes.From, Lanes.To, Lanes.Costs, Potentials, _masses);
        var shares = Lanes.Shares.First(Lanes.Count);
        var exponents = _factors.First(Lanes.Count);
        var curvature = Problem.Curvature;
        for (var lane = 0; lane < shares.Length; lane++)
        {
            shares[lane] = double.MaxNative(shares[lane], Floor * double.MinNative(mass[from[lane]], mass[to[lane]]));
            var gradient = costs[lane] + (curvature * shares[lane]) + pi[from[lane]] - pi[to[lane]];
            exponents[lane] = double.ClampNative(-step * gradient, -LargestExponent, LargestExponent);
        }

        TensorPrimitives.Exp(exponents, exponents);
        TensorPrimitives.Multiply(shares, exponents, shares);
    }

    /// <summary>Scales rows and columns to their masses, and carries the scalings into the potentials.</summary>
    [MethodImpl(Hot.Loop)]
    private void Scale(double step)
    {
        var (rows, nodes) = (Table.Rows, Table.Nodes);
        _scalings.Reset(nodes, 1);
        for (var sweep = 0; sweep < SweepsPerStep; sweep++)
        {
            ScaleSide(Lanes.From, Lanes.To, 0, rows);
            ScaleSide(Lanes.To, Lanes.From, rows, nodes - rows);
        }

        var (from, to, shares, scaling) = (Lanes.From, Lanes.To, Lanes.Shares, _scalings);
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            shares[lane] *= scaling[from[lane]] * scaling[to[lane]];
        }

        TensorPrimitives.Log(_scalings.First(nodes), _scalings.First(nodes));
        FixedOrder.AddScaled(Potentials.First(rows), -1 / step, _scalings.First(rows));
        FixedOrder.AddScaled(Potentials.Slice(rows, nodes - rows), 1 / step, _scalings.Slice(rows, nodes - rows));
    }

    [MethodImpl(Hot.Loop)]
    private void ScaleSide(Buffer<int> ends, Buffer<int> otherEnds, int first, int count)
    {
        var (shares, scaling, sum) = (Lanes.Shares, _scalings, _sums);

        // A locale too small to matter may have no lane at all.
        sum.Slice(first, count).Fill(1e-100);
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            sum[ends[lane]] += shares[lane] * scaling[otherEnds[lane]];
        }

        TensorPrimitives.Divide(_masses.Slice(first, count), sum.Slice(first, count), scaling.Slice(first, count));
    }

    private void RestLanesOnFloor()
    {
        Lanes.SumByNode(_sums.First(Table.Nodes));
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            if (Lanes.Shares[lane] < Floor * Math.Min(_sums[Lanes.From[lane]], _sums[Lanes.To[lane]]) && Gradient(lane) > 0)
            {
                Lanes.Shares[lane] = 0;
            }
        }

        Lanes.DropUpTo(0);
    }

    /// <summary>
    /// A long step sorts the lanes quickly but lets the marginals drift, so η grows only while the scaling keeps up with it.
    /// It stays below 2/(γ max P), beyond which the largest share would swing ever wider.
    /// </summary>
    private double NextStep(double step)
    {
        var (movement, largest) = (0.0, 0.0);
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            movement += Lanes.Shares[lane] * Math.Abs(step * Gradient(lane));
            largest = Math.Max(largest, Lanes.Shares[lane]);
        }

        var growth = movement > Lanes.MarginalError(Table) ? 1.3 : 1;
        return Math.Min(step * growth, 1.8 / (Problem.Curvature * largest));
    }
}
