using GotEval.Input;
using GotEval.Input.Periods;
using GotEval.Silo.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging;

namespace GotEval.Cluster.Tests;

/// <summary>Servers inside the test's process, for tests that must replace a service or look inside, and kill nothing.</summary>
internal sealed class LocalServers : IAsyncDisposable
{
    private readonly List<WebApplication> _servers = [];

    public ScratchFolder Files { get; } = new();

    public async Task<WebApplication> StartAsync(ServerOptions options, Action<WebApplicationBuilder>? configure = null)
    {
        var server = Server.Build(
            options with
            {
                Urls = ["http://127.0.0.1:0"],
                Address = SiloProcess.NewLoopbackAddress(),
                DrainTime = TimeSpan.Zero,
            },
            builder =>
            {
                builder.Logging.ClearProviders();
                configure?.Invoke(builder);
            }
        );
        _servers.Add(server);
        await Server.CheckAsync(server, default);
        await server.StartAsync();
        return server;
    }

    public Submission Submission(Catalogue catalogue)
    {
        var options = catalogue.WriteTo(Files.PathOf(Guid.NewGuid().ToString("n")));
        return new(
            new InputSet
            {
                Forecasts = [InputSource.FromFile(options[1])],
                Actuals = [InputSource.FromFile(options[3])],
                Locales = [InputSource.FromFile(options[5])],
            }
        );
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var server in _servers)
        {
            await server.StopAsync();
            await server.DisposeAsync();
        }

        Files.Dispose();
    }
}
