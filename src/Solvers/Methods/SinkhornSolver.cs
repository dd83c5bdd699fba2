using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Minimises ⟨P, M⟩ + ε Σ P log P, with ε = s/λ, by scaling the rows and columns of exp((u + v − M)/ε) in turn.
/// Scalings are absorbed into the potentials before they can overflow, and ε comes down to its value by halves.
/// An iteration is one scaling of the rows and one of the columns.
/// </summary>
internal sealed class SinkhornSolver() : IterativeSolver(SolverName, MaxLocales, defaultMaxIterations: 100_000)
{
    public const string SolverName = "sinkhorn";
    public const int MaxLocales = 2_000;

    /// <summary>Exponents stop here, well short of the subnormal numbers, which are slow.</summary>
    private const double LeastExponent = -460;
    private const double LargestScaling = 1e30;
    private const double StageError = 1e-3;

    /// <summary>A problem that takes more sweeps than this is a slow one, and overshooting speeds it up several times.</summary>
    private const int PlainSweeps = 100;
    private const double Overshoot = 0.9;

    private Buffer<double> _kernel;
    private Buffer<double> _scalings;
    private Buffer<double> _sums;

    public override Objective Objective => Objective.Entropy;

    protected override double IdleMargin => -LeastExponent * Temperature;

    private double Temperature => Problem.Curvature / 2;

    protected override (bool Converged, int Iterations) Iterate(int maxIterations, CancellationToken cancellationToken)
    {
        _kernel.Reserve(Table.Rows * Table.Columns);
        _scalings.Reset(Table.Nodes, 1);
        _sums.Reserve(Table.Columns);
        var temperature = Math.Max(Temperature, Problem.Costs.LargestFinite / 16);
        Absorb(temperature, temperature);

        var (converged, close, iterations) = (false, false, 0);
        while (!converged && iterations < maxIterations)
        {
            cancellationToken.ThrowIfCancellationRequested();

            // Only a plain sweep leaves one side exact, so one has the last word.
            var plain = close || iterations < PlainSweeps;
            var error = Sweep(plain ? 0 : Overshoot);
            iterations++;
            close = temperature == Temperature && Accepts(0, error);
            converged = close && plain;
            var next = error < StageError ? Math.Max(Temperature, temperature / 2) : temperature;
            if (next < temperature || TensorPrimitives.Max<double>(_scalings.First(Table.Nodes)) > LargestScaling)
            {
                Absorb(temperature, next);
                temperature = next;
            }
        }

        Absorb(temperature, Temperature);
        ListKernel();
        return (converged, iterations);
    }

    /// <summary>With K the plan that the potentials imply, a lane adds ε(P log(P/K) − P + K).</summary>
    protected override double Slack()
    {
        var slack = 0.0;
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            var (row, column, share) = (Lanes.From[lane], Lanes.To[lane], Lanes.Shares[lane]);
            var exponent = (Potentials[column] - Potentials[row] - Lanes.Costs[lane]) / Temperature;
            slack += Math.Max(0, (share * (Math.Log(share) - exponent - 1)) + Math.Exp(exponent));
            KernelRow(row)[column - Table.Rows] = 0;
        }

        return (slack + FixedOrder.SumOfMagnitudes(_kernel.First(Table.Rows * Table.Columns))) * Temperature;
    }

    /// <summary>Carries a small change of a scaling further. A large one is taken as it is, since overshooting it could diverge.</summary>
    [MethodImpl(Hot.Inline)]
    private static double Relax(double old, double exact, double overshoot) =>
        (exact / old) - 1 is > -0.05 and < 0.05 and var change ? exact * (1 + (overshoot * change)) : exact;

    private Span<double> KernelRow(int row) => _kernel.Slice(row * Table.Columns, Table.Columns);

    /// <summary>
    /// Scales the rows and then the columns, and returns the columns' error in between, which after a plain sweep bounds the error.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private double Sweep(double overshoot)
    {
        var columnScalings = _scalings.Slice(Table.Rows, Table.Columns);
        var columnSums = _sums.First(Table.Columns);
        columnSums.Clear();
        for (var row = 0; row < Table.Rows; row++)
        {
            _scalings[row] = Relax(_scalings[row], Table.Share(row) / FixedOrder.Dot(KernelRow(row), columnScalings), overshoot);
            FixedOrder.AddScaled(columnSums, _scalings[row], KernelRow(row));
        }

        var error = 0.0;
        for (var column = 0; column < Table.Columns; column++)
        {
            var share = Table.Share(Table.Rows + column);
            error += Math.Abs((columnSums[column] * columnScalings[column]) - share);
            columnScalings[column] = Relax(columnScalings[column], share / columnSums[column], overshoot);
        }

        return error;
    }

    /// <summary>Moves the scalings into the potentials, and rebuilds the kernel from them at the next temperature.</summary>
    [MethodImpl(Hot.Loop)]
    private void Absorb(double temperature, double next)
    {
        for (var node = 0; node < Table.Nodes; node++)
        {
            Potentials[node] += (node < Table.Rows ? -temperature : temperature) * Math.Log(_scalings[node]);
            _scalings[node] = 1;
        }

        for (var row = 0; row < Table.Rows; row++)
        {
            var entries = KernelRow(row);
            for (var column = 0; column < entries.Length; column++)
            {
                var exponent = (Potentials[Table.Rows + column] - Potentials[row] - Table.Cost(row, Table.Rows + column)) / next;
                entries[column] = Math.Exp(Math.Max(exponent, LeastExponent));
            }
        }
    }

    private void ListKernel()
    {
        for (var row = 0; row < Table.Rows; row++)
        {
            for (var column = Table.Rows; column < Table.Nodes; column++)
            {
                if (KernelRow(row)[column - Table.Rows] is > SolutionWriter.Dust and var share)
                {
                    Lanes.Add(row, column, Table.Cost(row, column), share);
                }
            }
        }
    }
}
