using System.CommandLine;
using System.Globalization;
using GotEval.Contracts;
using GotEval.Scoring;
using GotEval.Scoring.Measuring;
using GotEval.Solvers;

namespace GotEval.Cli.Options;

/// <summary>The options that decide how cells are scored.</summary>
internal sealed class SettingsArguments
{
    private const string Auto = "auto";

    private readonly Option<string> _lambda = new("--lambda")
    {
        HelpName = "X|auto",
        Description = "The larger, the weaker the Gini regulariser. With auto a perfect forecast scores 0. [default: 50]",
    };
    private readonly Option<bool?> _commonLocales = new("--common-locales")
    {
        Description = "A locale that any model leaves unknown is left out for all, so they compare alike.",
    };
    private readonly Option<string[]> _absent = new("--absent")
    {
        HelpName = "[SIDE=]zero|unknown",
        Description = "What a locale with no row means, for both sides or as in actuals=unknown. May be repeated. [default: zero]",
    };
    private readonly WordOption<AbsentRule> _unsold = new(
        "--unsold",
        "What a product with no actuals means, in a period in which others have some. [default: unknown]"
    );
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
            var option in (Option[])
                [
                    _absent,
                    _unsold,
                    _commonLocales,
                    _lambda,
                    _solver,
                    _costScale,
                    _tolerance,
                    _maxIterations,
                    .. _ofMeasures.Select(one => one.Option),
                ]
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
        var lambda = parsed.GetValue(_lambda)?.ToLowerInvariant();
        var settings = (parsed.GetValue(_absent) ?? []).Aggregate(baseline, WithAbsent) with
        {
            Lambda = lambda is null or Auto ? baseline.Lambda : NumberOf(lambda),
            AutoLambda = lambda is null ? baseline.AutoLambda : lambda == Auto,
            CommonLocales = parsed.GetValue(_commonLocales) ?? baseline.CommonLocales,
            Unsold = parsed.GetValue(_unsold) ?? baseline.Unsold,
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

    private static double NumberOf(string lambda) =>
        double.TryParse(lambda, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new BadInputException($"--lambda needs a number, such as 0.5 or 1e-6, or auto, not '{lambda}'.");

    private static ScoreSettings WithAbsent(ScoreSettings settings, string text)
    {
        var parts = text.ToLowerInvariant().Split('=', 2);
        AbsentRule? rule = parts[^1] switch
        {
            "zero" => AbsentRule.Zero,
            "unknown" => AbsentRule.Unknown,
            _ => null,
        };
        return (parts, rule) switch
        {
            ([_], not null) => settings with { AbsentForecasts = rule, AbsentActuals = rule },
            (["forecasts", _], not null) => settings with { AbsentForecasts = rule },
            (["actuals", _], not null) => settings with { AbsentActuals = rule },
            _ => throw new BadInputException(
                $"--absent cannot be '{text}'. Give zero or unknown, with forecasts= or actuals= before it for one side."
            ),
        };
    }
}
