using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace GotEval.Silo.Hosting;

/// <summary>Live: the process answers. Ready: its silo is an active member and is not draining.</summary>
/// <remarks>Neither asks the store. An outage hits all silos alike, and restarting them would only lose their work in hand.</remarks>
internal sealed class Health(ISiloStatusOracle silo, IHostApplicationLifetime lifetime) : IHealthCheck
{
    public static void AddTo(IServiceCollection services) => services.AddHealthChecks().AddCheck<Health>("silo");

    public static void MapOn(WebApplication app)
    {
        app.MapHealthChecks("/health/live", new HealthCheckOptions { Predicate = _ => false });
        app.MapHealthChecks("/health/ready");
    }

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(
            silo.CurrentStatus == SiloStatus.Active
            && lifetime.ApplicationStarted.IsCancellationRequested
            && !lifetime.ApplicationStopping.IsCancellationRequested
                ? HealthCheckResult.Healthy()
                : HealthCheckResult.Unhealthy()
        );
}
