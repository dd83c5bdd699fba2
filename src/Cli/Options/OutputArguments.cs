using System.CommandLine;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports;

namespace GotEval.Cli;

/// <summary>Where and how a run's files are written.</summary>
internal sealed class OutputArguments
{
    private const string DefaultFolder = "results";

    private readonly Option<string> _out = new("--out") { HelpName = "DIR", Description = $"The folder for the result files. [default: {DefaultFolder}]" };

    private readonly WordOption<TableFormat> _format = new("--format", "The format of the result tables. [default: csv]");

    public OutputArguments(Command command)
    {
        command.Add(_out);
        command.Add(_format);
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_out) is not null;

    /// <summary>Refuses unusable options before any work is spent.</summary>
    public void Check(ParseResult parsed)
    {
        using var folder = FolderOf(parsed);
        folder.Check();
    }

    public async Task WriteAsync(ParseResult parsed, RunResults results, CancellationToken cancellationToken)
    {
        using var folder = FolderOf(parsed);
        await RunExport.StageAsync(results, folder, parsed.GetValue(_format) ?? TableFormat.Csv, cancellationToken);
        folder.Commit();
        Console.WriteLine($"Results of run {results.Info.Id}: {folder.Path}");
    }

    private OutputFolder FolderOf(ParseResult parsed) =>
        parsed.GetValue(_out) is "" ? throw new BadInputException("--out is empty. Name a folder.") : new(parsed.GetValue(_out) ?? DefaultFolder);
}
