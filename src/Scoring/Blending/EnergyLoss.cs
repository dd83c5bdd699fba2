using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Scoring.Demand;
using GotEval.Solvers;

namespace GotEval.Scoring.Blending;

/// <summary>The energy of a mix: wᵀGw, where Gₖₗ = −½ dₖᵀMdₗ and dₖ is model k's shares less the actual ones.</summary>
internal sealed class EnergyLoss(RunCosts costs, ScoreSettings settings, CancellationToken cancellationToken)
{
    private const int FewestSteps = 40,
        MostSteps = 400;

    /// <summary>The multiplications that a fit may take, which only very many different sets of models use up.</summary>
    private const double Budget = 2e7;

    public bool IsAvailable => Distances is not null;

    private CostMatrix? Distances => costs.Derived(EnergyDistances.Of, settings.CostScale);

    /// <summary>The examples must have been through <see cref="Prepare"/>.</summary>
    public static double[] Minimise(List<Weighted> examples, double[] start, double[] exposure)
    {
        // Examples with the same models add up to one quadratic.
        var parts = examples
            .GroupBy(example => string.Join(',', example.Example.Models))
            .Select(same => (same.First().Example.Models, Gram: Sum(same)))
            .ToList();
        var steps = (int)Math.Clamp(Budget / parts.Sum(part => (double)part.Gram.Length), FewestSteps, MostSteps);
        return SimplexDescent.Minimise(start, exposure, steps, weights =>
        {
            var slopes = new Slopes(weights.Length);
            foreach (var (models, gram) in parts)
            {
                var (mix, gradient) = (Slopes.Among(models, weights), new double[models.Length]);
                for (var member = 0; member < models.Length; member++)
                {
                    gradient[member] = 2 * FixedOrder.Dot(gram.AsSpan(member * models.Length, models.Length), mix);
                }

                slopes.Add(models, gradient, weights, demand: 1);
            }

            return slopes;
        });
    }

    /// <summary>Works out G for each example that lacks it, over all its models.</summary>
    public void Prepare(IEnumerable<Weighted> examples)
    {
        var (distances, scale) = (Distances!, costs.ScaleUnder(settings));
        Parallel.ForEach(
            examples.Select(example => example.Example).Where(example => example.Gram is null).ToList(),
            new ParallelOptions { CancellationToken = cancellationToken },
            example => example.Gram = GramOf(example, distances, StepEnergy.ChargeOf(costs.Geography, settings), scale)
        );
    }

    private static double[] Sum(IEnumerable<Weighted> examples)
    {
        double[]? sum = null;
        foreach (var (example, demand) in examples)
        {
            sum ??= new double[example.Gram!.Length];
            TensorPrimitives.MultiplyAdd<double>(example.Gram, demand, sum, sum);
        }

        return sum!;
    }

    /// <summary>It reads only the half of the table below the diagonal, and each row once for all models.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] GramOf(Example example, CostMatrix distances, double stepCharge, double scale)
    {
        var count = example.Models.Length;
        var gaps = Array.ConvertAll(example.Shares, shares =>
        {
            var gap = new double[shares.Length];
            TensorPrimitives.Subtract<double>(shares, example.Actual, gap);
            return StepEnergy.Fold(gap, distances.Rows);
        });
        double[] gram = [.. gaps.SelectMany(one => gaps.Select(other => stepCharge / scale * FixedOrder.Dot(one.Running, other.Running)))];
        for (var row = 1; row < distances.Rows; row++)
        {
            var before = distances.Values.AsSpan(distances.RowStart(row), row);
            for (var one = 0; one < count; one++)
            {
                var reach = FixedOrder.Dot(before, gaps[one].ByLocale.AsSpan(0, row)) / (2 * scale);
                for (var other = 0; other < count; other++)
                {
                    gram[(one * count) + other] -= reach * gaps[other].ByLocale[row];
                    gram[(other * count) + one] -= reach * gaps[other].ByLocale[row];
                }
            }
        }

        return gram;
    }
}
