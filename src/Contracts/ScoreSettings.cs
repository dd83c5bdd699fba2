using GotEval.Solvers;

namespace GotEval.Contracts;

/// <summary>Everything besides demand and costs that decides a cell's result.</summary>
[GenerateSerializer, Immutable]
public sealed record ScoreSettings
{
    /// <summary>λ. The larger it is, the weaker the regulariser.</summary>
    [Id(0)]
    public double Lambda { get; init; } = 50;

    /// <summary>The solver's name, such as <c>mirror-descent</c>.</summary>
    /// <seealso cref="TransportSolvers.Names"/>
    [Id(1)]
    public string Solver { get; init; } = TransportSolvers.Default;

    /// <summary>What costs are divided by before they meet the regulariser. Null takes the largest finite cost.</summary>
    [Id(2)]
    public double? CostScale { get; init; }

    /// <summary>The solver's tolerance. Null takes its default.</summary>
    [Id(3)]
    public double? Tolerance { get; init; }

    /// <summary>The solver's limit on iterations. Null takes its default.</summary>
    [Id(4)]
    public int? MaxIterations { get; init; }

    /// <summary>How many actuals are simulated for each cell, to tell sampling noise from error. Zero simulates none.</summary>
    [Id(5)]
    public int NoiseDraws { get; init; }

    /// <summary>The charge per unit by which the forecast total is too low. Setting either charge adds the total cost.</summary>
    [Id(6)]
    public double? ShortfallCost { get; init; }

    /// <summary>The charge per unit by which the forecast total is too high.</summary>
    [Id(7)]
    public double? SurplusCost { get; init; }

    /// <summary>Sets λ so that a perfect forecast scores zero. The run's own settings then hold that number instead.</summary>
    [Id(8)]
    public bool AutoLambda { get; init; }

    /// <summary>Whether a locale that is unknown for any model of a product, period and horizon leaves all of them.</summary>
    [Id(9)]
    public bool CommonLocales { get; init; }

    /// <summary>What a locale with no row in a forecast means. Null takes zero.</summary>
    [Id(10)]
    public AbsentRule? AbsentForecasts { get; init; }

    /// <summary>What a locale with no row in the actuals means. Null takes zero, and warns of a locale that fell silent.</summary>
    [Id(11)]
    public AbsentRule? AbsentActuals { get; init; }

    /// <summary>
    /// The charge per unit for each period by which it was forecast too early. Setting either charge makes demand keep its own period
    /// within <see cref="InputOptions.Pool"/>, and one that is set alone serves for both.
    /// </summary>
    [Id(12)]
    public double? EarlyCost { get; init; }

    /// <summary>The charge per unit for each period by which it was forecast too late.</summary>
    [Id(13)]
    public double? LateCost { get; init; }

    /// <summary>What a product with no actuals means, in a period in which others have some. Null takes unknown, and warns where that matters.</summary>
    [Id(14)]
    public AbsentRule? Unsold { get; init; }

    internal bool IsTimed => StepCosts is not null;

    internal (double Early, double Late)? StepCosts => (EarlyCost ?? LateCost) is { } early ? (early, LateCost ?? early) : null;

    /// <summary>The settings of the first release, in the order in which it hashed them. This never changes.</summary>
    internal object?[] FirstReleaseValues() =>
        [Solver, Lambda, CostScale, Tolerance, MaxIterations, NoiseDraws, ShortfallCost, SurplusCost];
}
