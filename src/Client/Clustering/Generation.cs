using System.Globalization;
using Azure;
using Azure.Data.Tables;
using GotEval.Contracts;
using GotEval.Storage.Blobs;

namespace GotEval.Client.Clustering;

/// <summary>Silos of one generation can work together. Each tells its own in the name under which the cluster's table lists it.</summary>
internal static class Generation
{
    /// <summary>Raise it when a release stores or sends what the one before cannot read. The first release's names have none.</summary>
    private const int Own = 3;
    private const string Prefix = "goteval-generation-";

    /// <summary>A silo renews its row once in each probe period.</summary>
    private static readonly TimeSpan DeadAfter = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LookAgainAfter = TimeSpan.FromMilliseconds(500);

    public static string NewSiloName() => $"{Prefix}{Own}-{Guid.NewGuid().ToString("n")[..8]}";

    public static bool IsEarlier(string? siloName) => Of(siloName) < Own;

    /// <summary>Waits until it is plain whether the silos of another generation, if any are listed, are alive.</summary>
    /// <exception cref="StoreException">They are, and they run the cluster.</exception>
    public static async Task RequireOwnAsync(ClusterAccess cluster, CancellationToken cancellationToken)
    {
        var started = TimeProvider.System.GetTimestamp();
        var first = await ReadRivalsAsync(cluster, cancellationToken).ConfigureAwait(false);
        for (var rivals = first; rivals.Count > 0 && TimeProvider.System.GetElapsedTime(started) < DeadAfter; )
        {
            await Task.Delay(LookAgainAfter, cancellationToken).ConfigureAwait(false);
            rivals = await ReadRivalsAsync(cluster, cancellationToken).ConfigureAwait(false);
            if (rivals.Find(rival => !first.Exists(seen => seen.RowKey == rival.RowKey && seen.ETag == rival.ETag)) is { } alive)
            {
                throw new StoreException(
                    IsEarlier(NameOf(alive))
                        ? $"The cluster '{cluster.Name}' is run by silos of an earlier release, which cannot read what this one stores. "
                            + "Stop them all, then start silos of this release. Unfinished runs go on from where they stopped."
                        : $"The cluster '{cluster.Name}' is run by silos of a later release. Upgrade GotEval to that release."
                );
            }
        }
    }

    private static string? NameOf(TableEntity row) => row.GetString("SiloName");

    private static int Of(string? siloName) =>
        siloName?.StartsWith(Prefix, StringComparison.Ordinal) == true
        && int.TryParse(siloName[Prefix.Length..].Split('-')[0], CultureInfo.InvariantCulture, out var generation)
            ? generation
            : 1;

    /// <summary>The rows of other generations' silos that may be alive. None while this generation has some, which put earlier ones out.</summary>
    private static async Task<List<TableEntity>> ReadRivalsAsync(ClusterAccess cluster, CancellationToken cancellationToken)
    {
        try
        {
            var filter = TableClient.CreateQueryFilter($"PartitionKey eq {cluster.Name} and Status eq 'Active'");
            var recent = await cluster
                .Account.Tables.GetTableClient(ClusterAccess.SiloTable)
                .QueryAsync<TableEntity>(filter, cancellationToken: cancellationToken)
                .Where(row => TimeProvider.System.GetUtcNow() - row.Timestamp < DeadAfter)
                .ToListAsync(cancellationToken)
                .ConfigureAwait(false);
            return recent.Exists(row => Of(NameOf(row)) == Own) ? [] : recent;
        }
        catch (RequestFailedException error) when (error.ErrorCode == "TableNotFound")
        {
            return [];
        }
        catch (Exception error) when (AzureFaults.IsOne(error))
        {
            throw AzureFaults.Explain(error, $"Could not read the table {ClusterAccess.SiloTable}, which lists the cluster's silos");
        }
    }
}
