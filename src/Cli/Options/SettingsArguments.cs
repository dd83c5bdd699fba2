using System.CommandLine;
using GotEval.Contracts;
using GotEval.Scoring;
using GotEval.Scoring.Measuring;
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
    private readonly List<(Setting Setting, Option Option)> _ofMeasures =
    [
        .. MeasureList.Standard.Settings.Select(setting => (setting, OptionOf(setting))),
    ];

    public SettingsArguments(Command command)
    {
        foreach (
            var option in (Option[])[_lambda, _solver, _costScale, _tolerance, _maxIterations, .. _ofMeasures.Select(one => one.Option)]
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
        var settings = baseline with
        {
            Lambda = parsed.GetValue(_lambda) ?? baseline.Lambda,
            Solver = solver,
            CostScale = parsed.GetValue(_costScale) ?? baseline.CostScale,
            Tolerance = parsed.GetValue(_tolerance) ?? (sameSolver ? baseline.Tolerance : null),
            MaxIterations = parsed.GetValue(_maxIterations) ?? (sameSolver ? baseline.MaxIterations : null),
        };
        foreach (var (setting, option) in _ofMeasures)
        {
            var given = option is NumberOption<int> whole ? parsed.GetValue(whole) : parsed.GetValue((NumberOption<double>)option);
            settings = given is { } value ? setting.Write(settings, value) : settings;
        }

        return settings;
    }

    private static Option OptionOf(Setting setting) =>
        setting.IsWhole
            ? new NumberOption<int>(setting.Option, setting.Placeholder, setting.Help)
            : new NumberOption<double>(setting.Option, setting.Placeholder, setting.Help);
}
