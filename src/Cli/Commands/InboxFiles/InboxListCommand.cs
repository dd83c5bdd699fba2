using System.CommandLine;
using GotEval.Cli.Terminal;
using GotEval.Client;

namespace GotEval.Cli.Commands.InboxFiles;

internal sealed class InboxListCommand : ClientCommand
{
    private readonly Argument<string> _prefix = new("PREFIX")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "Only paths that start with this.",
    };

    public InboxListCommand()
        : base("list", "Lists the files in the inbox.", "inbox list actuals/") => Add(_prefix);

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var files = await client.Inbox.ListAsync(parsed.GetValue(_prefix) ?? "", cancellationToken).ToListAsync(cancellationToken);
        if (files.Count == 0)
        {
            Messages.Say(
                $"There are no {(parsed.GetValue(_prefix) is null ? "" : "such ")}files in {client.Inbox.Files.Location}. "
                    + "`goteval inbox put` adds one."
            );
            return ExitCode.Done;
        }

        TextTable.Print(
            ["Path", "Written (UTC)", "Size"],
            files.Select(file => new[] { file.Path, $"{file.Modified.UtcDateTime:yyyy-MM-dd HH:mm}", ByteCount.Of(file.Bytes) }),
            labels: 2
        );
        return ExitCode.Done;
    }
}
