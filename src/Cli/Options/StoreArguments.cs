using System.CommandLine;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Silo;

namespace GotEval.Cli.Options;

/// <summary>Where runs live. Every command takes these.</summary>
internal sealed class StoreArguments
{
    private const string DefaultFolder = ".goteval";

    private readonly Option<string> _store = new("--store")
    {
        HelpName = "DIR",
        Description = $"The folder that keeps runs and plans. [default: {DefaultFolder}]",
    };
    private readonly Option<bool> _cluster = new("--cluster")
    {
        Description = "Uses the cluster of the Azure storage account in GOTEVAL_STORAGE instead of a folder.",
    };

    public StoreArguments(Command command)
    {
        command.Add(_store);
        command.Add(_cluster);
    }

    /// <summary>Whether the run would stop with this process.</summary>
    public bool IsEmbedded(ParseResult parsed) => !parsed.GetValue(_cluster);

    public EvaluationClient Open(ParseResult parsed) => ClusterOf(parsed)?.CreateClient() ?? EmbeddedSilo.CreateClient(FolderOf(parsed));

    /// <returns>Null when the store is a folder.</returns>
    public ClusterConnection? ClusterOf(ParseResult parsed) =>
        IsEmbedded(parsed) ? null
        : parsed.GetValue(_store) is null ? ClusterConnection.FromEnvironment()
        : throw new BadInputException("--store and --cluster name two different stores. Give one of them.");

    public string FolderOf(ParseResult parsed)
    {
        var folder = parsed.GetValue(_store) ?? DefaultFolder;
        return folder.Length > 0 && !File.Exists(folder)
            ? folder
            : throw new BadInputException($"--store '{folder}' is not a folder. Name a folder, which is made if need be.");
    }
}
