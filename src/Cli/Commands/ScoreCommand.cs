using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Cli.Terminal;
using GotEval.Client;
using GotEval.Contracts;

namespace GotEval.Cli.Commands;

internal sealed class ScoreCommand : SubmittingCommand
{
    private readonly InputArguments _input;
    private readonly ProductTableOption _productTable;
    private readonly SettingsArguments _settings;
    private readonly Option<string> _scorecard = new("--scorecard")
    {
        HelpName = "NAME",
        Description = "Enters the scores into this scorecard, which keeps them across runs and raises alerts.",
    };

    public ScoreCommand()
        : base(
            "score",
            "Scores forecasts against actuals, stores the plans and writes the result files.",
            "score --forecasts forecasts.csv --actuals actuals.csv --locales locales.csv",
            "score --forecasts forecasts.csv --actuals actuals.csv --costs costs.csv --lambda 10 --out week-3"
        )
    {
        _input = new InputArguments(this);
        _productTable = new ProductTableOption(this);
        _settings = new SettingsArguments(this);
        Add(_scorecard);
    }

    protected override Task<RunInfo> SubmitAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken) =>
        ProgressDisplay.ReadAsync(progress =>
            client.SubmitAsync(
                new Submission(
                    _input.Read(parsed, new InputOptions()) with
                    {
                        ProductTable = _productTable.Read(parsed),
                        Progress = progress,
                    }
                )
                {
                    Settings = _settings.Read(parsed, new ScoreSettings()),
                    Terms = TermsOf(parsed),
                    Scorecard = parsed.GetValue(_scorecard),
                    CheckSeries = BaselineCheck(parsed),
                },
                cancellationToken
            )
        );
}
