using System.Collections.Concurrent;
using System.Numerics.Tensors;
using GotEval.Contracts;
using GotEval.Scoring.Demand;
using GotEval.Solvers;

namespace GotEval.Scoring.Blending;

/// <summary>
/// The distance of a mix from the actuals. It is convex in the weights, and the solver's row potentials are its gradient.
/// </summary>
/// <remarks>
/// They are those of the linear program. GOT is a plan's cost without the Gini term, so it follows that optimum closely, while the
/// regularised potentials would also reward a forecast for being flat.
/// </remarks>
internal sealed class TransportLoss(RunCosts costs, ScoreSettings settings, CancellationToken cancellationToken)
{
    private const int FewestSteps = 6,
        MostSteps = 60,
        LargestBatch = 64;

    /// <summary>A batch that takes longer than this is worth spreading over the cores.</summary>
    private const double ParallelMicroseconds = 2000;

    private readonly ConcurrentBag<ITransportSolver> _solvers = [];

    /// <summary>
    /// About what one solve takes. It is a formula and no measurement, so that the same run always gives the same weights.
    /// </summary>
    public static double Microseconds(int places) => 5 + (0.3 * places) + (0.004 * places * places);

    /// <summary>The solves beyond which a fit on these examples gains no more.</summary>
    public static int Enough(int examples) => MostSteps * Math.Min(examples, LargestBatch);

    /// <summary>Spends about so many solves: on all examples at each step if they reach, and otherwise on a few drawn by demand.</summary>
    public double[] Minimise(List<Weighted> examples, double[] start, double[] exposure, int solves, int seed)
    {
        var steps = Math.Clamp(solves / Math.Min(examples.Count, 4), FewestSteps, MostSteps);
        var size = Math.Clamp(solves / steps, 1, LargestBatch);
        var (total, offset) = (examples.Sum(example => example.Demand), seed * Math.Sqrt(2) % 1);
        return SimplexDescent.Minimise(start, exposure, steps, weights =>
        {
            // Steps of the golden ratio cover the examples more evenly than chance would.
            offset = (offset + ((Math.Sqrt(5) - 1) / 2)) % 1;
            return SlopesOf(size >= examples.Count ? examples : Draw(examples, total / size, offset), weights);
        });
    }

    /// <summary>The examples that lie at every stride along their running demand.</summary>
    private static List<Weighted> Draw(List<Weighted> examples, double stride, double offset)
    {
        var drawn = new List<Weighted>();
        foreach (var example in examples)
        {
            var hits = Math.Floor(offset += example.Demand / stride);
            offset -= hits;
            if (hits > 0)
            {
                drawn.Add(example with { Demand = hits * stride });
            }
        }

        return drawn;
    }

    private Slopes SlopesOf(List<Weighted> batch, double[] weights)
    {
        var gradients = new double[]?[batch.Count];
        var options = new ParallelOptions
        {
            CancellationToken = cancellationToken,
            MaxDegreeOfParallelism =
                batch.Count * Microseconds(batch.FirstOrDefault().Example?.Actual.Length ?? 0) > ParallelMicroseconds
                    ? Environment.ProcessorCount
                    : 1,
        };
        Parallel.For(0, batch.Count, options, index => gradients[index] = GradientOf(batch[index].Example, weights));

        var slopes = new Slopes(weights.Length);
        foreach (var ((example, demand), gradient) in batch.Zip(gradients).Where(pair => pair.Second is not null))
        {
            slopes.Add(example.Models, gradient, weights, demand);
        }

        return slopes;
    }

    /// <returns>Null where forbidden lanes leave no plan.</returns>
    private double[]? GradientOf(Example example, double[] weights)
    {
        var mix = new double[example.Actual.Length];
        foreach (var (shares, weight) in example.Shares.Zip(Slopes.Among(example.Models, weights)))
        {
            TensorPrimitives.MultiplyAdd<double>(shares, weight, mix, mix);
        }

        var solver = _solvers.TryTake(out var idle) ? idle : TransportSolvers.Create("exact");
        var solution = solver.Solve(costs.ProblemOf(mix, example.Actual, settings), cancellationToken: cancellationToken);
        _solvers.Add(solver);
        return solution.Status == SolveStatus.Optimal
            ? Array.ConvertAll(example.Shares, shares => FixedOrder.Dot(shares, solution.RowPotentials.Span))
            : null;
    }
}
