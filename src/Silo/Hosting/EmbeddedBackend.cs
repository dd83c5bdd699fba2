using GotEval.Grains;
using GotEval.Grains.Work;
using GotEval.Running.Runs;
using GotEval.Storage.Blobs;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace GotEval.Silo.Hosting;

/// <summary>A silo inside the process, started on first use.</summary>
internal sealed class EmbeddedBackend : Backend
{
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(5);

    private readonly Lazy<Task<IHost>> _host;

    public EmbeddedBackend(IBlobStore blobs, EngineOptions? options = null, Action<ISiloBuilder>? configure = null)
        : base(blobs, options?.Measures) => _host = new(() => Task.Run(() => StartAsync(blobs, options ?? new(), configure)));

    public override LentFiles LentFiles { get; } = new();

    public override async Task<IGrainFactory> ConnectAsync(CancellationToken cancellationToken) =>
        (await _host.Value.WaitAsync(cancellationToken)).Services.GetRequiredService<IGrainFactory>();

    public override async ValueTask DisposeAsync()
    {
        if (_host.IsValueCreated)
        {
            using var host = await _host.Value;
            await host.StopAsync();

            // Whoever has disposed of the client may go on to move or delete the store.
            var stopped = host.Services.GetRequiredService<WorkUnderWay>().Ended;
            await stopped.WaitAsync(TimeToStop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<IHost> StartAsync(IBlobStore blobs, EngineOptions options, Action<ISiloBuilder>? configure)
    {
        // Empty, so that no settings file, environment variable or logger of the surrounding program reaches the silo.
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings());
        builder.Services.AddSingleton<IHostLifetime, OwnedLifetime>().AddSingleton(options).AddSingleton(LentFiles);
        builder.UseOrleans(silo =>
        {
            silo.UseSingleSilo().AddEngine(blobs);
            configure?.Invoke(silo);
        });
        var host = builder.Build();
        await host.StartAsync();
        return host;
    }
}
