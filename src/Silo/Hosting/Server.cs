using System.Collections;
using System.Net;
using GotEval.Client;
using GotEval.Client.Clustering;
using GotEval.Grains;
using GotEval.Grains.Work;
using GotEval.Running.Runs;
using GotEval.Silo.Api;
using GotEval.Storage;
using GotEval.Storage.Blobs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace GotEval.Silo.Hosting;

/// <summary>The process behind <c>goteval serve</c>: a silo, on a folder or in a cluster, and its HTTP endpoints.</summary>
internal static class Server
{
    private const int UsualHttpPort = 8080;

    /// <summary>Time to leave the cluster, after the drain.</summary>
    private static readonly TimeSpan LeaveTime = TimeSpan.FromSeconds(20);

    /// <summary>Only these variables reach the host's configuration, so that no stray one can open a port.</summary>
    private static readonly string[] SettingPrefixes = ["OTEL_", "Logging__", "Kestrel__Certificates__"];

    /// <param name="options">What to serve, and where.</param>
    /// <param name="configure">Runs last, so it can replace any service.</param>
    /// <returns>The server, not yet started. Signals are left to the caller.</returns>
    public static WebApplication Build(ServerOptions options, Action<WebApplicationBuilder>? configure = null)
    {
        var cluster = options.Cluster?.Open();
        var ports = new PortClaims();
        try
        {
            var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
            builder.Configuration.AddInMemoryCollection(Telemetry.LogLevels).AddInMemoryCollection(SettingsFromEnvironment());
            Telemetry.AddTo(builder);
            builder
                .WebHost.UseKestrel()
                .UseUrls(
                    options.Urls.Count > 0
                        ? [.. options.Urls]
                        : [$"http://127.0.0.1:{ports.Claim(IPAddress.Loopback, null, UsualHttpPort, "--urls")}"]
                );
            builder
                .Services.AddRouting()
                .AddSingleton(_ => ports)
                .AddSingleton(options)
                .AddSingleton(options.Engine)
                .AddSingleton<IHostLifetime, OwnedLifetime>()
                .Configure<HostOptions>(host => host.ShutdownTimeout = options.DrainTime + LeaveTime)
                .AddSingleton<Backend, HostedBackend>()
                .AddSingleton(services => new EvaluationClient(
                    services.GetRequiredService<Backend>(),
                    services.GetRequiredService<TimeProvider>()
                ));
            builder.UseOrleans(silo =>
                (cluster is null ? silo.UseSingleSilo().UseInMemoryReminderService() : silo.UseCluster(cluster, options, ports)).AddEngine(
                    new MeteredBlobStore(cluster?.Blobs ?? new FolderBlobStore(options.Folder))
                )
            );
            builder
                .Services.AddSingleton<IFatalErrorHandler, ExitOnFatalError>()
                .AddHostedService<MembershipWatch>()
                .AddHostedService<Drain>();
            Certificates.AddTo(builder, options.Urls, cluster?.Tls);
            Health.AddTo(builder.Services);
            HttpApi.AddTo(builder, options.Api, options.Urls);
            ScheduleWatcher.AddTo(builder.Services);
            configure?.Invoke(builder);

            var app = builder.Build();

            // The container disposes only what has been asked of it.
            app.Services.GetRequiredService<PortClaims>();
            Health.MapOn(app);
            HttpApi.MapOn(app);
            return app;
        }
        catch
        {
            ports.Dispose();
            throw;
        }
    }

    /// <summary>Finds out whether the store can be used, by a write that also makes it if it is new, and the cluster joined.</summary>
    public static async Task CheckAsync(WebApplication server, CancellationToken cancellationToken)
    {
        var (marks, probe) = (server.Services.GetRequiredService<ServerMarks>(), Guid.NewGuid());
        await marks.RenewAsync(probe, cancellationToken);
        await marks.RemoveAsync(probe, cancellationToken);
        if (server.Services.GetService<ClusterAccess>() is { } cluster)
        {
            await Generation.RequireOwnAsync(cluster, cancellationToken);
        }
    }

    private static IEnumerable<KeyValuePair<string, string?>> SettingsFromEnvironment() =>
        from variable in Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
        let name = (string)variable.Key
        where SettingPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
        select KeyValuePair.Create(name.Replace("__", ":", StringComparison.Ordinal), (string?)variable.Value);
}
