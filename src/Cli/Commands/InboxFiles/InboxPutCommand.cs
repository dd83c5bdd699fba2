using System.CommandLine;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Input;
using GotEval.Input.Lakehouse;
using GotEval.Input.Phrasing;
using GotEval.Running.Files;

namespace GotEval.Cli.Commands.InboxFiles;

internal sealed class InboxPutCommand : ClientCommand
{
    private readonly Argument<string[]> _files = new("FILE")
    {
        Arity = ArgumentArity.OneOrMore,
        Description = "The files to copy, or - for standard input.",
    };
    private readonly Option<string> _to = new("--to")
    {
        HelpName = "PATH",
        Description = "The path in the inbox, or a folder that ends in /. [default: the file's name]",
    };

    public InboxPutCommand()
        : base(
            "put",
            "Copies files into the inbox. Each replaces any file of its path, once it is whole.",
            "inbox put sales.csv --to actuals/2025-01-11.csv",
            "inbox put baseline.csv challenger.csv --to forecasts/ --cluster"
        )
    {
        Add(_files);
        Add(_to);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var to = parsed.GetValue(_to) ?? "";
        var isFolder = to is "" or [.., '/'];
        var copies = parsed
            .GetRequiredValue(_files)
            .SelectMany(InputSource.FromPath)
            .Select(source => (Source: source, Path: InboxPath.OfFile(isFolder ? to + NameOf(source) : to)))
            .ToList();
        if (copies.CountBy(copy => copy.Path).FirstOrDefault(path => path.Value > 1).Key is { } twice)
        {
            throw new BadInputException(
                $"Several files would become '{twice}'. End --to with / to name a folder, and copy files of one name separately."
            );
        }

        var tables = new LakeTables(FileTree.Disk);
        if (isFolder && copies.Exists(copy => copy.Source.FullPath is { } file && tables.TableOf(FileTree.PathOnDisk(file)) is not null))
        {
            throw new BadInputException(
                "Without its log, a Delta table's files would still count in the inbox once the table has replaced them. "
                    + "Copy its whole folder into the inbox with a tool such as rsync or azcopy, or export it as one file."
            );
        }

        foreach (var (source, path) in copies)
        {
            await using var content = source.Open();
            await client.Inbox.PutAsync(path, content, cancellationToken);
            Console.WriteLine(UserText.Printable($"{client.Inbox.Files.Location}/{path}"));
        }

        return ExitCode.Done;
    }

    private static string NameOf(InputSource source) =>
        Path.GetFileName(source.FullPath)
        ?? throw new BadInputException("Standard input has no name. Give its whole path in the inbox with --to.");
}
