namespace GotEval.Scoring.Blending;

/// <summary>Minimises a loss over weights that sum to one, by entropic mirror descent: w ← w ⊙ exp(−η∇f), scaled back to one.</summary>
/// <remarks>
/// Gradients are divided by their recent size in the mirror map's own norm, so neither the unit of cost nor a hopeless model sets the
/// pace. A distance has kinks and its gradient may be sampled, so the steps shrink, and the later iterates are averaged,
/// those after short steps counting most.
/// </remarks>
internal static class SimplexDescent
{
    /// <summary>Keeps each model's places in the mix, since only those have potentials.</summary>
    private const double LeastWeight = 1e-9;

    /// <summary>In units of the cost scale. A smaller gradient is rounding, as between two copies of a model.</summary>
    private const double LeastSlope = 1e-12;

    private const double Memory = 0.6;

    /// <param name="start">Zero for each model that takes no part.</param>
    /// <param name="exposure">The demand behind each model's slopes. Dividing by it lets a newcomer learn as fast as the rest.</param>
    /// <param name="steps">How many gradients to take.</param>
    /// <param name="gradient">The slopes at some weights.</param>
    public static double[] Minimise(double[] start, double[] exposure, int steps, Func<double[], Slopes> gradient)
    {
        double[] weights = [.. start],
            mean = new double[start.Length];
        int[] models = [.. Enumerable.Range(0, start.Length).Where(model => start[model] > 0)];
        var (size, last) = (0.0, Math.Min(0.3, 1.0 / steps));
        for (var step = 0; step < steps; step++)
        {
            var slopes = gradient(weights);
            var squared = models.Sum(model => weights[model] * Math.Pow(slopes.Plain[model] / exposure[model], 2));
            size = step == 0 ? squared : (Memory * size) + ((1 - Memory) * squared);
            var length = Math.Pow(last, (double)step / steps);
            foreach (var model in models)
            {
                var slope = slopes.Whole[model] / exposure[model] / Math.Max(Math.Sqrt(size), LeastSlope);
                weights[model] = Math.Max(LeastWeight, weights[model] * Math.Exp(-length * Math.Clamp(slope, -2, 2)));
            }

            var total = weights.Sum();
            foreach (var model in models)
            {
                weights[model] /= total;
                mean[model] += step >= steps / 2 ? weights[model] / length : 0;
            }
        }

        var sum = mean.Sum();
        return Array.ConvertAll(mean, weight => weight / sum);
    }
}
