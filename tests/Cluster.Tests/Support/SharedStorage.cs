[assembly: AssemblyFixture(typeof(GotEval.Cluster.Tests.SharedStorage))]

namespace GotEval.Cluster.Tests;

/// <summary>The one Azurite of all tests, started when the first needs it.</summary>
public sealed class SharedStorage : IAsyncDisposable
{
    private readonly Lazy<Task<Azurite>> _azurite = new(Azurite.StartAsync);

    public Task<Azurite> GetAsync() => _azurite.Value;

    /// <summary>The way to a cluster that no other test shares.</summary>
    public async Task<ClusterConnection> NewConnectionAsync(TimeSpan connectTimeout) =>
        new((await GetAsync()).ConnectionString) { Name = Azurite.NewClusterName(), ConnectTimeout = connectTimeout };

    public async ValueTask DisposeAsync()
    {
        if (_azurite is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            await (await _azurite.Value).DisposeAsync();
        }
    }
}
