using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Client;
using GotEval.Contracts;

namespace GotEval.Cli.Commands;

internal sealed class ReevaluateCommand : SubmittingCommand
{
    private readonly RunArgument _parent;
    private readonly InputArguments _corrections;
    private readonly ProductTableOption _productTable;
    private readonly SettingsArguments _settings;
    private readonly Option<string[]> _products = new("--product")
    {
        HelpName = "ID",
        Description = "Solves this product again even if it is unchanged. May be repeated.",
    };
    private readonly Option<string[]> _periods = new("--period")
    {
        HelpName = "PERIOD",
        Description = "Solves this period again even if it is unchanged. May be repeated.",
    };

    public ReevaluateCommand()
        : base(
            "reevaluate",
            "Makes a new run from an earlier one, with corrected rows or other settings. "
                + "Only what changed is solved, and options left out stay as they were. "
                + "On a scorecard's run, rows correct the scorecard, and other settings make a what-if that stays out of it.",
            "reevaluate latest --actuals late-actuals.csv --out corrected",
            "reevaluate latest --lambda 10 --out lambda-10",
            "reevaluate latest --product heaters --period 2025-01-04"
        )
    {
        _parent = new RunArgument(this, needsResults: true);
        _corrections = new InputArguments(this, withGeography: false);
        _productTable = new ProductTableOption(this);
        _settings = new SettingsArguments(this);
        Add(_products);
        Add(_periods);
    }

    protected override async Task<RunInfo> SubmitAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var parent = await _parent.ResolveAsync(parsed, client, cancellationToken);
        await CheckGroupsAsync(parsed, parent.GroupBy);
        var corrections = _corrections.Read(parsed, parent.InputOptions);
        var changes = new Reevaluation
        {
            Forecasts = corrections.Forecasts,
            Actuals = corrections.Actuals,
            Data = corrections.Data,
            ProductTable = _productTable.Read(parsed),
            InputOptions = corrections.Options,
            Settings = _settings.Read(parsed, parent.Settings),
            Terms = TermsOf(parsed),
            Products = parsed.GetValue(_products) ?? [],
            Periods = parsed.GetValue(_periods) ?? [],
            CheckSeries = BaselineCheck(parsed),
        };
        return await client.ReevaluateAsync(parent.Id, changes, cancellationToken);
    }
}
