using GotEval.Contracts.Reading;
using GotEval.Grains;
using GotEval.Grains.Work;
using GotEval.Running.Runs;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.TestingHost;

namespace GotEval.Simulation.Tests;

/// <summary>Two real silos and a client in this process, which serve one schedule after another. A silo that dies is replaced.</summary>
internal sealed class SimulatedCluster : IAsyncDisposable
{
    private static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(3);

    private static readonly EngineOptions Engine = new()
    {
        Workers = 1,
        ShardsPerSilo = 2,
        PollWait = TimeSpan.FromMilliseconds(500),
        Heartbeat = TimeSpan.FromMilliseconds(200),
        FirstPause = TimeSpan.FromMilliseconds(5),
    };

    /// <summary>Sends a few rows through every stage of reading on the silos, and cuts them into several shards.</summary>
    private static readonly ReadSizes Small = ReadSizes.Usual with
    {
        PieceBytes = 1500,
        BatchRows = 60,
        BlockRows = 10,
        LeastBytes = 0,
        ShardWork = 300,
    };

    private readonly InProcessTestCluster _cluster;
    private readonly Lock _gate = new();
    private Task _replacing = Task.CompletedTask;

    public SimulatedCluster()
    {
        var builder = new InProcessTestClusterBuilder(initialSilosCount: 2);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureHost(host => host.Logging.ClearProviders());
        builder.ConfigureClient(client =>
            client
                .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = ResponseTimeout)
                .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = TimeSpan.FromMilliseconds(500))
        );
        builder.ConfigureSilo(
            (options, silo) =>
            {
                silo.Services.AddSingleton(Engine);
                silo.Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = ResponseTimeout)
                    .AddEngine(new FaultyStore(() => World, new Actor("silo", () => Replace(options.SiloName))));
            }
        );
        _cluster = builder.Build();
    }

    public World World { get; set; } = null!;

    public Task StartAsync() => _cluster.DeployAsync();

    /// <summary>Waits until the silos that have died are replaced.</summary>
    public Task SettleAsync()
    {
        lock (_gate)
        {
            return _replacing;
        }
    }

    public Backend BackendOf(Actor actor)
    {
        var world = World;
        return new HostedBackend(new FaultyStore(() => world, actor), _cluster.Client!, Engine) { Sizes = Small };
    }

    public async ValueTask DisposeAsync()
    {
        await SettleAsync();
        await _cluster.DisposeAsync();
    }

    private void Replace(string name)
    {
        lock (_gate)
        {
            var earlier = _replacing;
            _replacing = Task.Run(async () =>
            {
                await earlier;
                await _cluster.KillSiloAsync(_cluster.Silos.Single(silo => silo.Name == name));
                await _cluster.StartAdditionalSiloAsync();
            });
        }
    }
}
