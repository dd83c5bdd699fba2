using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Cli.Terminal;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports;
using GotEval.Reports.Tables;
using GotEval.Storage.Formats;

namespace GotEval.Cli.Commands;

internal sealed class PlanCommand : ClientCommand
{
    private readonly RunArgument _run;
    private readonly Option<string> _product = new("--product")
    {
        Required = true,
        HelpName = "ID",
        Description = "The product.",
    };
    private readonly Option<string> _period = new("--period")
    {
        Required = true,
        HelpName = "PERIOD",
        Description = "The period.",
    };
    private readonly Option<string> _model = new("--model") { HelpName = "NAME", Description = "The model, where there are several." };
    private readonly Option<string> _horizon = new("--horizon") { HelpName = "H", Description = "The horizon, where there are several." };
    private readonly Option<string> _svg = new("--svg")
    {
        Arity = ArgumentArity.ZeroOrOne,
        HelpName = "FILE",
        Description = "Draws the forecast, the plan and the actuals instead. With no file, it prints the picture.",
    };
    private readonly Option<string> _geoJson = new("--geojson")
    {
        Arity = ArgumentArity.ZeroOrOne,
        HelpName = "FILE",
        Description = "Writes the lanes as GeoJSON instead. With no file, it prints them.",
    };
    private readonly OutlinesOption _outlines = new();

    public PlanCommand()
        : base(
            "plan",
            "Prints one cell's stored transport plan as CSV: from, to, share, units, cost.",
            "plan latest --product heaters --period 2025-01-04 --model far-miss",
            "plan latest --product heaters --period 2025-01-04 --model far-miss --svg plan.svg --geojson plan.geojson"
        )
    {
        _run = new RunArgument(this, needsResults: true);
        Add(_product);
        Add(_period);
        Add(_model);
        Add(_horizon);
        Add(_svg);
        Add(_geoJson);
        Add(_outlines);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var (svg, geoJson) = (Destination.Of(parsed, _svg), Destination.Of(parsed, _geoJson));
        if (svg is not null && svg == geoJson)
        {
            throw new BadInputException("--svg and --geojson would write to the same place. Give each a file of its own.");
        }

        if (svg is null && parsed.GetValue(_outlines) is not null)
        {
            throw new BadInputException("--outlines is for the picture. Add --svg, or leave it out.");
        }

        var results = await _run.OpenAsync(parsed, client, cancellationToken);
        var period = results.ResolvePeriod(parsed.GetRequiredValue(_period));
        var cell = await results.FindCellAsync(
            parsed.GetRequiredValue(_product),
            period,
            parsed.GetValue(_model),
            parsed.GetValue(_horizon),
            cancellationToken
        );
        if (cell.Status is not (CellStatus.Scored or CellStatus.NotConverged))
        {
            throw new BadInputException(
                $"That cell has no plan: its status is {Json.NameOf(cell.Status)}. Choose a cell whose status is scored."
            );
        }

        geoJson?.Write(await PlanExport.ToGeoJsonAsync(results, cell, cancellationToken));
        svg?.Write(await PlanExport.ToSvgAsync(results, cell, _outlines.Read(parsed), cancellationToken));
        if (svg is null && geoJson is null)
        {
            using var output = Console.OpenStandardOutput();
            CsvOutput.Write(ResultTables.Plan(await results.ReadPlanAsync(cell.Key, cancellationToken)), output);
        }

        Messages.Repairs(results.Repaired);
        if (cell.Status == CellStatus.NotConverged)
        {
            Messages.Warning("The solver did not converge on this cell, so the plan is not proved optimal.");
        }

        return ExitCode.Done;
    }
}
