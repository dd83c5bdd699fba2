using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Storage.Formats;

namespace GotEval.Cli.Commands;

internal sealed class CancelCommand : ClientCommand
{
    private readonly RunArgument _run;

    public CancelCommand()
        : base("cancel", "Stops a run. Its finished shards are kept for later runs.", "cancel latest") =>
        _run = new RunArgument(this, needsResults: false);

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var run = await client.CancelAsync((await _run.ResolveAsync(parsed, client, cancellationToken)).Id, cancellationToken);
        Console.WriteLine(
            run.State == RunState.Cancelled ? $"Run {run.Id} is cancelled." : $"Run {run.Id} had already {Json.NameOf(run.State)}."
        );
        return ExitCode.Done;
    }
}
