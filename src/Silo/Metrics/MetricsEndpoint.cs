using GotEval.Grains.Work;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;

namespace GotEval.Silo.Metrics;

/// <summary>Prometheus metrics, through a provider of their own, so that the settings for OTLP can neither change nor stop them.</summary>
internal sealed class MetricsEndpoint(StoreGauges gauges) : IDisposable
{
    private readonly MeterProvider _provider = Sdk.CreateMeterProviderBuilder()
        .ConfigureServices(services => services.AddSingleton<IConfiguration>(new ConfigurationBuilder().Build()))
        .SetResourceBuilder(ResourceBuilder.CreateEmpty().AddService("goteval", autoGenerateServiceInstanceId: false))
        .AddMeter(EngineTelemetry.Name, StoreGauges.Name, "System.Runtime")
        // A provider hears every meter of a name, and a process may hold several servers.
        .AddView(instrument =>
            instrument.Meter.Name == StoreGauges.Name && instrument.Meter.Scope != gauges ? MetricStreamConfiguration.Drop : null
        )
        .AddPrometheusExporter(exporter => (exporter.ScrapeResponseCacheDurationMilliseconds, exporter.ScopeInfoEnabled) = (0, false))
        .Build();

    public static void AddTo(IServiceCollection services) => services.AddSingleton<StoreGauges>().AddSingleton<MetricsEndpoint>();

    public void MapOn(WebApplication app, string path) =>
        app.MapPrometheusScrapingEndpoint(
            path,
            _provider,
            pipeline =>
                pipeline.Use(
                    async (context, next) =>
                    {
                        await gauges.RefreshAsync();
                        await next(context);
                    }
                ),
            optionsName: null
        );

    public void Dispose() => _provider.Dispose();
}
