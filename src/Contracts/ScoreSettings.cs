using System.Globalization;
using GotEval.Solvers;

namespace GotEval.Contracts;

/// <summary>Everything besides demand and costs that decides a cell's result.</summary>
[GenerateSerializer, Immutable]
public sealed record ScoreSettings
{
    /// <summary>The most draws that <see cref="NoiseDraws"/> allows.</summary>
    private const int MaxNoiseDraws = 10_000;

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

    /// <summary>How many simulated actuals estimate each cell's noise floor. Zero leaves it out.</summary>
    [Id(5)]
    public int NoiseDraws { get; init; }

    /// <summary>The charge per unit by which the forecast total is too low. Setting either charge adds the total cost.</summary>
    [Id(6)]
    public double? ShortfallCost { get; init; }

    /// <summary>The charge per unit by which the forecast total is too high.</summary>
    [Id(7)]
    public double? SurplusCost { get; init; }

    internal bool ChargesVolume => ShortfallCost is not null || SurplusCost is not null;

    internal Objective Objective => TransportSolvers.Create(Solver).Objective;

    /// <exception cref="BadInputException">A setting is out of range.</exception>
    internal void Validate()
    {
        if (!TransportSolvers.Names.Contains(Solver))
        {
            throw new BadInputException(
                $"There is no solver '{Solver}'. Set --solver to one of: {string.Join(", ", TransportSolvers.Names)}."
            );
        }

        Require("--lambda", Lambda, x => x > 0, "a number above zero, such as 50");
        Require("--cost-scale", CostScale, x => x > 0, "a number above zero, in the unit of the costs");
        Require("--tolerance", Tolerance, x => x is > 0 and < 1, "a number between 0 and 1, such as 1e-9");
        Require("--max-iterations", MaxIterations, x => x >= 1, "a whole number from 1 up");
        Require("--noise-draws", NoiseDraws, x => x is >= 0 and <= MaxNoiseDraws, $"a whole number from 0 to {MaxNoiseDraws}");
        Require("--shortfall-cost", ShortfallCost, x => x >= 0, "a cost per unit, zero or more");
        Require("--surplus-cost", SurplusCost, x => x >= 0, "a cost per unit, zero or more");
        if (NoiseDraws > 0 && Objective != Objective.Gini)
        {
            throw new BadInputException(
                $"--noise-draws measures the floor of got, which '{Solver}' does not compute. Leave out one of the two options."
            );
        }
    }

    private static void Require(string option, double? value, Func<double, bool> holds, string expected)
    {
        if (value is { } given && !(double.IsFinite(given) && holds(given)))
        {
            throw new BadInputException(string.Create(CultureInfo.InvariantCulture, $"{option} cannot be {given}. Give {expected}."));
        }
    }
}
