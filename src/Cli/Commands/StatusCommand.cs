using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Client;
using GotEval.Reports;

namespace GotEval.Cli.Commands;

internal sealed class StatusCommand : ClientCommand
{
    private readonly RunArgument _run;

    public StatusCommand()
        : base("status", "Prints a run's state, progress and settings as JSON, in the form of run.json.", "status latest") =>
        _run = new RunArgument(this, needsResults: false);

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var run = await _run.ResolveAsync(parsed, client, cancellationToken);
        using var output = Console.OpenStandardOutput();
        RunExport.WriteRun(run, output);
        return ExitCode.Done;
    }
}
