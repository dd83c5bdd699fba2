using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Cli.Terminal;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports;

namespace GotEval.Cli.Commands;

internal sealed class BlendCommand : ClientCommand
{
    private readonly RunArgument _run;
    private readonly FolderOption _out = new();
    private readonly WordOption<BlendObjective> _objective = new(
        "--objective",
        "What the weights are fitted to. [default: got, or energy where demand is thin]"
    );
    private readonly Option<string[]> _models = new("--model")
    {
        HelpName = "NAME",
        Description = "Mixes only these models. May be repeated. [default: all]",
        Arity = ArgumentArity.OneOrMore,
        AllowMultipleArgumentsPerToken = true,
    };
    private readonly NumberOption<int> _window = new("--window", "N", "Learns from only the newest N periods with actuals. [default: all]");
    private readonly NumberOption<int> _lag = new("--lag", "N", "Takes actuals to come in N periods later than usual. [default: 0]");
    private readonly Option<string> _name = new("--name")
    {
        HelpName = "NAME",
        Description = "The blend's name as a model. [default: blend]",
    };

    public BlendCommand()
        : base(
            "blend",
            "Mixes a run's models with the weights that would have scored best so far, and writes forecasts.csv and weights.csv.",
            "blend latest --out blend",
            "blend latest --out blend --model near-miss --model far-miss --window 8 --lag 1"
        )
    {
        _run = new RunArgument(this, needsResults: true);
        foreach (var option in (Option[])[_out, _objective, _models, _window, _lag, _name])
        {
            Add(option);
        }
    }

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var usual = new BlendOptions();
        var options = new BlendOptions
        {
            Objective = parsed.GetValue(_objective),
            Models = parsed.GetValue(_models) ?? [],
            Window = parsed.GetValue(_window),
            Lag = parsed.GetValue(_lag) ?? usual.Lag,
            Name = parsed.GetValue(_name) ?? usual.Name,
        };
        using var folder = _out.Open(parsed);
        folder.Check();
        BlendExport.Check(folder);

        var run = await _run.ResolveAsync(parsed, client, cancellationToken);
        var blend = await client.BlendAsync(run.Id, options, cancellationToken);
        await BlendExport.StageAsync(blend, folder, cancellationToken);
        folder.Commit();

        BlendText.Print(blend);
        Console.WriteLine($"Forecasts: {Path.Combine(folder.Path, BlendExport.ForecastsFile)}");
        Console.WriteLine($"Weights: {Path.Combine(folder.Path, BlendExport.WeightsFile)}");
        Messages.Repairs(blend.Repaired);
        Messages.Warnings(blend.Warnings);
        return ExitCode.Done;
    }
}
