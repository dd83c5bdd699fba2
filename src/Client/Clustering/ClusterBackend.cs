using GotEval.Running.Runs;
using GotEval.Storage.Blobs;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace GotEval.Client.Clustering;

/// <summary>A cluster's blob container, and an Orleans client that joins its gateways on first use.</summary>
internal sealed class ClusterBackend(ClusterAccess cluster, TimeSpan connectTimeout) : Backend(cluster.Blobs)
{
    private static readonly TimeSpan LookForGateways = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromMilliseconds(500);

    private readonly Lock _gate = new();
    private readonly CancellationTokenSource _disposed = new();
    private Task<ServiceProvider>? _joined;

    /// <exception cref="TimeoutException">No silo answered. The next call tries again.</exception>
    public override async Task<IGrainFactory> ConnectAsync(CancellationToken cancellationToken)
    {
        Task<ServiceProvider> joined;
        lock (_gate)
        {
            joined = _joined = _joined is { IsFaulted: false } ? _joined : Task.Run(JoinAsync, _disposed.Token);
        }

        return (await joined.WaitAsync(cancellationToken).ConfigureAwait(false)).GetRequiredService<IClusterClient>();
    }

    public override async ValueTask DisposeAsync()
    {
        await _disposed.CancelAsync().ConfigureAwait(false);
        if (Interlocked.Exchange(ref _joined, null) is { } joined)
        {
            await ((Task)joined).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (joined.IsCompletedSuccessfully)
            {
                var services = await joined.ConfigureAwait(false);
                await ClientOf(services).StopAsync(CancellationToken.None).ConfigureAwait(false);
                await services.DisposeAsync().ConfigureAwait(false);
            }
        }
    }

    private static IHostedService ClientOf(ServiceProvider services) => (IHostedService)services.GetRequiredService<IClusterClient>();

    private async Task<ServiceProvider> JoinAsync()
    {
        // The store explains a wrong key or an unreachable account, where Orleans would only report that it found no gateway.
        try
        {
            await Blobs.ListAsync(Layout.Active, _disposed.Token).AnyAsync(_disposed.Token).ConfigureAwait(false);
        }
        catch (MissingContainerException)
        {
            // The first silo may be starting just now.
        }

        await Generation.RequireOwnAsync(cluster, _disposed.Token).ConfigureAwait(false);

        using var patience = CancellationTokenSource.CreateLinkedTokenSource(_disposed.Token);
        var services = new ServiceCollection().AddLogging().AddOrleansClient(Configure).BuildServiceProvider();
        try
        {
            var client = ClientOf(services);
            patience.CancelAfter(connectTimeout);
            await client.StartAsync(patience.Token).WaitAsync(patience.Token).ConfigureAwait(false);
            return services;
        }
        catch (Exception)
        {
            await services.DisposeAsync().ConfigureAwait(false);
            _disposed.Token.ThrowIfCancellationRequested();
            throw new TimeoutException(
                $"No silo of the cluster at {Blobs.Location} answered within {connectTimeout.TotalSeconds:0} s. "
                    + "Start one with `goteval serve --cluster`. "
                    + "If one is running, check that its gateway port can be reached, "
                    + "and that both sides have the same GOTEVAL_TLS_FOLDER authority or none."
            );
        }
    }

    private void Configure(IClientBuilder client)
    {
        client
            .Configure<ClusterOptions>(cluster.Identify)
            .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = LookForGateways)
            .UseAzureStorageClustering(table =>
                (table.TableServiceClient, table.TableName) = (cluster.Account.Tables, ClusterAccess.SiloTable)
            )
            .UseConnectionRetryFilter(
                async (_, cancellationToken) =>
                {
                    await Task.Delay(BetweenAttempts, cancellationToken).ConfigureAwait(false);
                    return true;
                }
            );
        if (cluster.Tls is { } tls)
        {
            client.UseTls(tls.Configure);
        }
    }
}
