using GotEval.Silo.Api.Settings;
using GotEval.Silo.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace GotEval.Service.Tests;

/// <summary>The real server inside the test's process, on a folder of its own and a free loopback port.</summary>
internal sealed class Site : IAsyncDisposable
{
    private readonly ScratchFolder _files = new();
    private readonly WebApplication _server;

    private Site(ApiOptions api, Action<WebApplicationBuilder>? configure) =>
        _server = Server.Build(
            new ServerOptions
            {
                Folder = Store,
                Urls = ["http://127.0.0.1:0"],
                Api = api,
                Engine = Solver.Engine,
                DrainTime = TimeSpan.Zero,
            },
            builder =>
            {
                builder.Logging.ClearProviders();
                configure?.Invoke(builder);
            }
        );

    public SolverGate Solver { get; } = new();

    public string Store => _files.PathOf("store");

    public EvaluationClient Client => _server.Services.GetRequiredService<EvaluationClient>();

    public string Url => _server.Urls.Single();

    public static async Task<Site> StartAsync(ApiOptions? api = null, Action<WebApplicationBuilder>? configure = null)
    {
        var site = new Site(api ?? new(), configure);
        await site._server.StartAsync();
        return site;
    }

    public Caller Caller(string? key = null) => new(Url, key);

    public async Task FinishAsync(Submission submission)
    {
        var run = await Client.WaitAsync((await Client.SubmitAsync(submission)).Id).WaitAsync(Eventually.Limit);
        Assert.True(run.State == RunState.Completed, run.Error);
    }

    /// <summary>The pattern of every page's address.</summary>
    public IEnumerable<string> PagePaths() =>
        from endpoint in _server.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
        where endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods.Contains("GET") == true
        let path = "/" + endpoint.RoutePattern.RawText!.TrimStart('/')
        where path.Split('/')[1] is not ("api" or "dashboard")
        select path;

    public Task StopAsync() => _server.StopAsync();

    public async ValueTask DisposeAsync()
    {
        Solver.Open();
        await _server.StopAsync();
        await _server.DisposeAsync();
        _files.Dispose();
    }
}
