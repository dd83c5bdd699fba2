namespace GotEval.Contracts;

/// <summary>One measure of a model and of its baseline, weighted by demand.</summary>
/// <param name="Model">The model's figure.</param>
/// <param name="Baseline">The baseline's figure.</param>
public sealed record Difference(double? Model, double? Baseline)
{
    /// <summary>Negative when the model is better.</summary>
    public double? Amount => Model - Baseline;

    /// <summary>The share of the baseline's figure that the model saves.</summary>
    public double? Skill => Baseline > 0 ? 1 - (Model / Baseline) : null;

    /// <summary>The lower end of the 95% interval of <see cref="Amount"/>.</summary>
    public double? Low { get; init; }

    /// <summary>Its upper end.</summary>
    public double? High { get; init; }

    /// <summary>What the interval resampled, and in how many blocks.</summary>
    internal (string Unit, int Blocks)? Resampled { get; init; }
}
