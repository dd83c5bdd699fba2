using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Cli.Terminal;
using GotEval.Contracts;
using GotEval.Input.Phrasing;
using GotEval.Input.Reading;
using GotEval.Scoring;

namespace GotEval.Cli.Commands;

internal sealed class ValidateCommand : ToolCommand
{
    private readonly InputArguments _input;
    private readonly ProductTableOption _productTable;
    private readonly SettingsArguments _settings;

    public ValidateCommand()
        : base(
            "validate",
            "Shows how each file is understood, what joins and what does not, "
                + $"and the first {InputValidation.MostProblems} problems. It solves and stores nothing.",
            "validate --forecasts forecasts.xlsx --actuals sales.csv --locales us-states",
            "validate --data cross-validation.parquet --id-pattern \"{product}_{locale}\" --costs costs.csv"
        )
    {
        _input = new InputArguments(this);
        _productTable = new ProductTableOption(this);

        // Any command line of `score` can be validated as it is, though of these options only the cost scale bears on input.
        var own = Options.Count;
        _settings = new SettingsArguments(this);
        _ = (new StoreArguments(this), new OutputArguments(this), new ThresholdArguments(this));
        foreach (var option in Options.Skip(own).Where(option => option.Name != "--cost-scale"))
        {
            option.Hidden = true;
        }
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var settings = _settings.Read(parsed, new ScoreSettings());
        MeasureList.Standard.Check(settings);
        TimingRules.Check(settings, _input.ReadOptions(parsed, new InputOptions()));
        var validation = InputValidation.Run(
            _input.Read(parsed, new InputOptions()) with
            {
                ProductTable = _productTable.Read(parsed),
            },
            settings.CostScale,
            settings.IsTimed,
            cancellationToken
        );
        foreach (var line in ValidationText.Lines(validation))
        {
            Console.WriteLine(line);
        }

        if (validation.Problems.Count > 0)
        {
            Messages.Error(
                "The input cannot be scored: "
                    + $"it has {(validation.HasMoreProblems ? "over " : "")}{Wording.Count(validation.Problems.Count, "problem")}."
            );
        }

        return Task.FromResult(validation.Problems.Count > 0 ? ExitCode.BadInput : ExitCode.Done);
    }
}
