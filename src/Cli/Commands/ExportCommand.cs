using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Cli.Terminal;
using GotEval.Client;

namespace GotEval.Cli.Commands;

internal sealed class ExportCommand : ClientCommand
{
    private readonly RunArgument _run;
    private readonly OutputArguments _output;

    public ExportCommand()
        : base("export", "Writes a stored run's result files again, without solving.", "export latest --out results")
    {
        _run = new RunArgument(this, needsResults: true);
        _output = new OutputArguments(this);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        await _output.CheckAsync(parsed);
        var results = await _run.OpenAsync(parsed, client, cancellationToken);
        await _output.WriteAsync(
            parsed,
            results,
            _output.StartReview(parsed, results, withFiles: true, cancellationToken),
            show: null,
            cancellationToken
        );
        Messages.Repairs(results.Repaired);
        return ExitCode.Done;
    }
}
