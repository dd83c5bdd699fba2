namespace GotEval.Contracts;

/// <summary>How to mix a run's models.</summary>
public sealed record BlendOptions
{
    /// <summary>What the weights are fitted to. Null takes GOT, or energy where the demand so far is thin.</summary>
    public BlendObjective? Objective { get; init; }

    /// <summary>The models to mix. Empty takes all.</summary>
    public IReadOnlyList<string> Models
    {
        get;
        init => field = value ?? [];
    } = [];

    /// <summary>How many of the newest usable periods are learnt from. Null takes all.</summary>
    public int? Window { get; init; }

    /// <summary>How many periods later than usual the actuals come in.</summary>
    public int Lag { get; init; }

    /// <summary>The model's name in the blended forecasts.</summary>
    public string Name { get; init; } = "blend";
}
