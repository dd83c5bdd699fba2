using System.CommandLine;
using GotEval.Contracts;
using GotEval.Scoring;

namespace GotEval.Cli.Options;

/// <summary>The limits that each period of a run is held to.</summary>
internal sealed class ThresholdArguments
{
    private readonly NumberOption<double> _above;
    private readonly NumberOption<double> _coverage;

    private readonly WordOption<CoverageBasis> _coverageOf = new(
        "--coverage-of",
        "What --fail-coverage divides by: the demand in the model's own cells, or all actual demand. [default: own]"
    );

    private readonly Option<string[]> _models = new("--fail-model")
    {
        HelpName = "NAME",
        Description = "Holds only this model to the thresholds, and to forecasting every period that has actuals. May be repeated.",
    };

    public ThresholdArguments(Command command, string effect = "Exits with 3")
    {
        _above = new(
            "--fail-above",
            "KM",
            $"{effect} when a model's weighted score in any period is above this, in the unit of the costs."
        );
        _coverage = new(
            "--fail-coverage",
            "SHARE",
            $"{effect} when a model's scores cover less of the actual demand of any period. [default: 0.5 with --fail-above]"
        );
        command.Add(_above);
        command.Add(_coverage);
        command.Add(_coverageOf);
        command.Add(_models);
    }

    public RunTerms Read(ParseResult parsed)
    {
        var terms = new RunTerms
        {
            FailAbove = parsed.GetValue(_above),
            FailCoverage = parsed.GetValue(_coverage),
            CoverageOf = parsed.GetValue(_coverageOf),
            FailModels = parsed.GetValue(_models) ?? [],
        };
        Threshold.Check(terms);
        return terms;
    }
}
