using System.Text.RegularExpressions;
using Azure.Core;
using GotEval.Client.Clustering;
using GotEval.Contracts;
using GotEval.Storage.Blobs;

namespace GotEval.Client;

/// <summary>How to reach a cluster: the Azure storage account that holds its blobs and lists its silos.</summary>
/// <param name="storage">A connection string, or the account's blob URL for Entra ID.</param>
/// <remarks>Not a record, so that printing it cannot reveal a key.</remarks>
public sealed partial class ClusterConnection(string storage)
{
    private const string DefaultName = "goteval";

    /// <summary>Names the blob container and the group of silos, so that several clusters can share an account.</summary>
    public string Name { get; init; } = DefaultName;

    /// <summary>Signs in to an account URL. Null takes <c>DefaultAzureCredential</c>.</summary>
    public TokenCredential? Credential { get; init; }

    /// <summary>
    /// A folder with <c>tls.crt</c>, <c>tls.key</c> and <c>ca.crt</c> in PEM form, for mutual TLS. Null leaves traffic unencrypted.
    /// </summary>
    public string? TlsFolder { get; init; }

    /// <summary>How long a call that needs a silo waits for the first one to answer.</summary>
    public TimeSpan ConnectTimeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>Reads <c>GOTEVAL_STORAGE</c>, and the optional <c>GOTEVAL_CLUSTER_NAME</c> and <c>GOTEVAL_TLS_FOLDER</c>.</summary>
    /// <exception cref="BadInputException"><c>GOTEVAL_STORAGE</c> is not set.</exception>
    public static ClusterConnection FromEnvironment() =>
        new(
            Variable("GOTEVAL_STORAGE")
                ?? throw new BadInputException(
                    "GOTEVAL_STORAGE is not set. Set it to the connection string or the URL of the cluster's Azure storage account, "
                        + "or use a folder with --store."
                )
        )
        {
            Name = Variable("GOTEVAL_CLUSTER_NAME") ?? DefaultName,
            TlsFolder = Variable("GOTEVAL_TLS_FOLDER"),
        };

    /// <summary>
    /// A client of the cluster. Reading needs only the storage account; a silo is contacted when there is first something to solve.
    /// </summary>
    /// <exception cref="BadInputException">The account, the name or the TLS files cannot be used.</exception>
    public EvaluationClient CreateClient() => new(new ClusterBackend(Open(), ConnectTimeout), TimeProvider.System);

    /// <summary>Checks the settings. It sends no request.</summary>
    internal ClusterAccess Open() =>
        ContainerName().IsMatch(Name)
            ? new ClusterAccess(Name, StorageAccount.Parse(storage, Credential), TlsFolder is null ? null : MutualTls.Load(TlsFolder))
            : throw new BadInputException(
                $"'{Name}' cannot name a cluster. Use 3 to 63 lower-case letters and digits, with single hyphens between them."
            );

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { } value && !string.IsNullOrWhiteSpace(value) ? value : null;

    [GeneratedRegex(@"^(?=.{3,63}\z)[a-z0-9]+(-[a-z0-9]+)*\z")]
    private static partial Regex ContainerName();
}
