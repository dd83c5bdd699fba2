using System.Net;
using GotEval.Client;
using GotEval.Silo.Hosting;
using GotEval.Storage.Blobs;
using Orleans.Configuration;

namespace GotEval.Silo;

/// <summary>Scores inside this process, on a folder, with the same grains as a cluster.</summary>
public static class EmbeddedSilo
{
    /// <summary>A client of the store in <paramref name="folder"/>. Its silo starts when there is first something to solve.</summary>
    /// <remarks>Disposing the client stops the silo. A run that was under way resumes when someone waits for it again.</remarks>
    public static EvaluationClient CreateClient(string folder) =>
        new(new EmbeddedBackend(new FolderBlobStore(folder)), TimeProvider.System);

    /// <summary>A cluster of one, with no gateway.</summary>
    internal static ISiloBuilder UseSingleSilo(this ISiloBuilder silo) =>
        silo.UseLocalhostClustering(siloPort: 1, gatewayPort: 0, serviceId: "goteval", clusterId: Guid.NewGuid().ToString("n"))
            // A lone silo never dials its advertised port, so the system can pick the real one and two processes cannot race for it.
            .Configure<EndpointOptions>(endpoints => endpoints.SiloListeningEndpoint = new IPEndPoint(IPAddress.Loopback, 0));
}
