using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace GotEval.Cluster.Tests;

/// <summary>An HTTP server that can go away and come back on the same port.</summary>
internal sealed class LoopbackServer(RequestDelegate handle) : IAsyncDisposable
{
    private WebApplication? _app;

    public Uri Address { get; set; } = new($"http://{SiloProcess.NewLoopbackAddress()}:0");

    public async Task StartAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Parse(Address.Host), Address.Port));
        _app = builder.Build();
        _app.Run(handle);
        await _app.StartAsync();
        Address = new Uri(_app.Urls.Single());
    }

    /// <summary>Breaks open connections and refuses new ones.</summary>
    public async Task StopAsync()
    {
        if (Interlocked.Exchange(ref _app, null) is { } app)
        {
            await app.StopAsync(new CancellationToken(canceled: true));
            await app.DisposeAsync();
        }
    }

    public ValueTask DisposeAsync() => new(StopAsync());
}
