using System.CommandLine;
using GotEval.Client;

namespace GotEval.Cli.Commands.InboxFiles;

internal sealed class InboxRemoveCommand : ClientCommand
{
    private readonly Argument<string[]> _paths = new("PATH") { Arity = ArgumentArity.OneOrMore, Description = "Files in the inbox." };

    public InboxRemoveCommand()
        : base("remove", "Removes files from the inbox. Runs keep their own copy of the rows.", "inbox remove actuals/2025-01-11.csv") =>
        Add(_paths);

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        foreach (var path in parsed.GetRequiredValue(_paths))
        {
            await client.Inbox.RemoveAsync(path, cancellationToken);
        }

        return ExitCode.Done;
    }
}
