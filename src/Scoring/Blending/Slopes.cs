namespace GotEval.Scoring.Blending;

/// <summary>The gradient of a loss in the models' weights, summed over examples that may each have only some of the models.</summary>
internal sealed class Slopes(int models)
{
    /// <summary>Bounds how much more an example counts because its models hold little of the weight.</summary>
    private const double LeastHeld = 0.05;

    /// <summary>For each model, how much the loss rises as a mix moves towards it.</summary>
    public double[] Plain { get; } = new double[models];

    /// <summary>The same for a rise in its weight, which moves a mix further where the model's companions hold little.</summary>
    public double[] Whole { get; } = new double[models];

    /// <summary>Scales the weights of some models to sum to one.</summary>
    public static double[] Among(int[] members, double[] weights)
    {
        var held = Held(members, weights);
        return Array.ConvertAll(members, model => weights[model] / held);
    }

    /// <summary>Adds the gradient of one loss, which is given for the mix of its own members.</summary>
    public void Add(int[] members, ReadOnlySpan<double> gradient, double[] weights, double demand)
    {
        var (held, mean) = (Held(members, weights), 0.0);
        for (var member = 0; member < members.Length; member++)
        {
            mean += gradient[member] * weights[members[member]] / held;
        }

        for (var member = 0; member < members.Length; member++)
        {
            var slope = demand * (gradient[member] - mean);
            Plain[members[member]] += slope;
            Whole[members[member]] += slope / Math.Max(held, LeastHeld);
        }
    }

    private static double Held(int[] members, double[] weights)
    {
        var held = 0.0;
        foreach (var model in members)
        {
            held += weights[model];
        }

        return held;
    }
}
