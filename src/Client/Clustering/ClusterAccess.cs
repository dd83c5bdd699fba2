using GotEval.Storage.Blobs;
using Orleans.Configuration;

namespace GotEval.Client.Clustering;

/// <summary>What a cluster's silos and its clients must agree on.</summary>
internal sealed class ClusterAccess(string name, StorageAccount account, MutualTls? tls)
{
    public const string SiloTable = "GotEvalSilos";
    public const string ReminderTable = "GotEvalReminders";

    public string Name => name;

    public StorageAccount Account => account;

    public MutualTls? Tls => tls;

    public IBlobStore Blobs { get; } = new AzureBlobStore(account.Blobs.GetBlobContainerClient(name));

    public void Identify(ClusterOptions cluster) => cluster.ClusterId = cluster.ServiceId = name;
}
