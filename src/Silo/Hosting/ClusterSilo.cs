using GotEval.Client.Clustering;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;

namespace GotEval.Silo.Hosting;

/// <summary>Makes a silo a member of a cluster, with membership and reminders in Azure Tables.</summary>
internal static class ClusterSilo
{
    public static ISiloBuilder UseCluster(this ISiloBuilder silo, ClusterAccess cluster, ServerOptions options, PortClaims ports)
    {
        silo.Configure<ClusterOptions>(cluster.Identify)
            .Configure<SiloOptions>(own => own.SiloName = Generation.NewSiloName())
            .ConfigureServices(services => services.AddSingleton(cluster).AddHostedService<GenerationGuard>())
            .ConfigureEndpoints(
                options.Address,
                ports.Claim(options.Address, options.SiloPort, EndpointOptions.DEFAULT_SILO_PORT, "--silo-port"),
                ports.Claim(options.Address, options.GatewayPort, EndpointOptions.DEFAULT_GATEWAY_PORT, "--gateway-port")
            )
            .UseAzureStorageClustering(table =>
                (table.TableServiceClient, table.TableName) = (cluster.Account.Tables, ClusterAccess.SiloTable)
            )
            .UseAzureTableReminderService(table =>
                (table.TableServiceClient, table.TableName) = (cluster.Account.Tables, ClusterAccess.ReminderTable)
            )
            .Configure<ClusterMembershipOptions>(membership =>
            {
                membership.ProbeTimeout = options.ProbePeriod;
                membership.TableRefreshTimeout = 2 * options.ProbePeriod;

                // A silo that falls silent without closing its connections gets three of these before anyone votes against it.
                membership.MaxProbeTimeout = 2 * options.ProbePeriod;

                // After every silo has been killed, new ones on other addresses can join only once the old have missed three of these.
                membership.IAmAliveTablePublishTimeout = options.ProbePeriod;
            });
        return cluster.Tls is { } tls ? silo.UseTls(tls.Configure) : silo;
    }
}
