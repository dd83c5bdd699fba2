using System.CommandLine;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports;

namespace GotEval.Cli;

internal sealed class PlanCommand : ClientCommand
{
    private readonly RunArgument _run;
    private readonly Option<string> _product = new("--product") { Required = true, HelpName = "ID", Description = "The product." };
    private readonly Option<string> _period = new("--period") { Required = true, HelpName = "PERIOD", Description = "The period." };
    private readonly Option<string> _model = new("--model") { HelpName = "NAME", Description = "The model, where there are several." };
    private readonly Option<string> _horizon = new("--horizon") { HelpName = "H", Description = "The horizon, where there are several." };

    public PlanCommand()
        : base(
            "plan",
            "Prints one cell's stored transport plan as CSV: from, to, share, units, cost.",
            "plan latest --product umbrellas --period 2025-01-06 --model baseline")
    {
        _run = new RunArgument(this, needsResults: true);
        Add(_product);
        Add(_period);
        Add(_model);
        Add(_horizon);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var results = await _run.OpenAsync(parsed, client, cancellationToken);
        var period = results.ResolvePeriod(parsed.GetRequiredValue(_period));
        var cell = await results.FindCellAsync(parsed.GetRequiredValue(_product), period, parsed.GetValue(_model), parsed.GetValue(_horizon), cancellationToken);
        if (cell.Status is not (CellStatus.Scored or CellStatus.NotConverged))
        {
            throw new BadInputException($"That cell has no plan: its status is {Json.NameOf(cell.Status)}. Choose a cell whose status is scored.");
        }

        var plan = await results.ReadPlanAsync(cell.Key, cancellationToken);
        using var output = Console.OpenStandardOutput();
        CsvOutput.Write(ResultTables.Plan(plan), output);
        Messages.Repairs(results.Repaired);
        if (cell.Status == CellStatus.NotConverged)
        {
            Messages.Warning("The solver did not converge on this cell, so the plan is not proved optimal.");
        }

        return ExitCode.Done;
    }
}
