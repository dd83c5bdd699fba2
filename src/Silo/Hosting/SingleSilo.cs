using System.Net;
using Orleans.Configuration;

namespace GotEval.Silo.Hosting;

/// <summary>Makes a silo a cluster of one, with no gateway.</summary>
internal static class SingleSilo
{
    public static ISiloBuilder UseSingleSilo(this ISiloBuilder silo) =>
        silo.UseLocalhostClustering(siloPort: 1, gatewayPort: 0, serviceId: "goteval", clusterId: Guid.NewGuid().ToString("n"))
            // A lone silo never dials its advertised port, so the system can pick the real one and two processes cannot race for it.
            .Configure<EndpointOptions>(endpoints => endpoints.SiloListeningEndpoint = new IPEndPoint(IPAddress.Loopback, 0));
}
