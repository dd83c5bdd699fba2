using System.CommandLine;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Silo;

namespace GotEval.Cli;

/// <summary>Where runs live. Every command takes these.</summary>
internal sealed class StoreArguments
{
    private const string DefaultFolder = ".goteval";

    private readonly Option<string> _store = new("--store") { HelpName = "DIR", Description = $"The folder that keeps runs and plans. [default: {DefaultFolder}]" };

    public StoreArguments(Command command) => command.Add(_store);

    /// <summary>Whether the run would stop with this process.</summary>
    public bool IsEmbedded(ParseResult parsed) => FolderOf(parsed) is not null;

    public EvaluationClient Open(ParseResult parsed) => EmbeddedSilo.CreateClient(FolderOf(parsed));

    private string FolderOf(ParseResult parsed)
    {
        var folder = parsed.GetValue(_store) ?? DefaultFolder;
        return folder.Length > 0 && !File.Exists(folder) ? folder : throw new BadInputException($"--store '{folder}' is not a folder. Name a folder, which is made if need be.");
    }
}
