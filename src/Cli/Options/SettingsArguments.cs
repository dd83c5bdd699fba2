using System.CommandLine;
using GotEval.Contracts;
using GotEval.Solvers;

namespace GotEval.Cli.Options;

/// <summary>The options that decide how cells are scored.</summary>
internal sealed class SettingsArguments
{
    private readonly NumberOption<double> _lambda = new("--lambda", "X", "The larger, the weaker the Gini regulariser. [default: 50]");
    private readonly Option<string> _solver = new("--solver")
    {
        HelpName = "NAME",
        Description = $"One of {string.Join(", ", TransportSolvers.Names)}. [default: {TransportSolvers.Default}]",
    };

    private readonly NumberOption<double> _costScale = new(
        "--cost-scale",
        "COST",
        "What costs are divided by beside the regulariser. [default: the largest cost]"
    );
    private readonly NumberOption<double> _tolerance = new(
        "--tolerance",
        "X",
        "The accuracy that the solver must prove. [default: the solver's own]"
    );
    private readonly NumberOption<int> _maxIterations = new(
        "--max-iterations",
        "N",
        "A cell that needs more is not_converged. [default: the solver's own]"
    );
    private readonly NumberOption<int> _noiseDraws = new(
        "--noise-draws",
        "N",
        "Adds got_floor and got_excess: how much of a score is sampling noise. Costs N more solves a cell."
    );
    private readonly NumberOption<double> _shortfallCost = new(
        "--shortfall-cost",
        "COST",
        "Adds total_cost, with this charge per unit by which the forecast total is too low. [default: 0]"
    );
    private readonly NumberOption<double> _surplusCost = new(
        "--surplus-cost",
        "COST",
        "Adds total_cost, with this charge per unit by which the forecast total is too high. [default: 0]"
    );

    public SettingsArguments(Command command)
    {
        foreach (
            var option in new Option[]
            {
                _lambda,
                _solver,
                _costScale,
                _tolerance,
                _maxIterations,
                _noiseDraws,
                _shortfallCost,
                _surplusCost,
            }
        )
        {
            command.Add(option);
        }
    }

    /// <summary>The settings given, and those of <paramref name="baseline"/> for the rest.</summary>
    public ScoreSettings Read(ParseResult parsed, ScoreSettings baseline)
    {
        // Limits that suited one solver mean something else to another.
        var solver = parsed.GetValue(_solver) ?? baseline.Solver;
        var sameSolver = solver == baseline.Solver;
        return new ScoreSettings
        {
            Lambda = parsed.GetValue(_lambda) ?? baseline.Lambda,
            Solver = solver,
            CostScale = parsed.GetValue(_costScale) ?? baseline.CostScale,
            Tolerance = parsed.GetValue(_tolerance) ?? (sameSolver ? baseline.Tolerance : null),
            MaxIterations = parsed.GetValue(_maxIterations) ?? (sameSolver ? baseline.MaxIterations : null),
            NoiseDraws = parsed.GetValue(_noiseDraws) ?? baseline.NoiseDraws,
            ShortfallCost = parsed.GetValue(_shortfallCost) ?? baseline.ShortfallCost,
            SurplusCost = parsed.GetValue(_surplusCost) ?? baseline.SurplusCost,
        };
    }
}
