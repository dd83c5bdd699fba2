using System.Net;
using GotEval.Client;
using GotEval.Grains.Work;
using GotEval.Silo.Api.Settings;

namespace GotEval.Silo.Hosting;

/// <summary>What a server works on and where it listens.</summary>
internal sealed record ServerOptions
{
    /// <summary>The folder store, used when there is no <see cref="Cluster"/>.</summary>
    public string Folder { get; init; } = ".goteval";

    public ClusterConnection? Cluster { get; init; }

    /// <summary>HTTP addresses. With none, the first free port from 8080 on loopback.</summary>
    public IReadOnlyList<string> Urls { get; init; } = [];

    /// <summary>The address that the silo and its gateway listen on, and that others dial.</summary>
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>Null takes the first free port from 11111.</summary>
    public int? SiloPort { get; init; }

    /// <summary>Null takes the first free port from 30000.</summary>
    public int? GatewayPort { get; init; }

    /// <summary>How often silos probe each other. The other membership timings are multiples of it.</summary>
    public TimeSpan ProbePeriod { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>How long a stopping silo works on the shards that it has begun.</summary>
    public TimeSpan DrainTime { get; init; } = TimeSpan.FromSeconds(20);

    public ApiOptions Api { get; init; } = new();

    /// <summary>Where alerts are posted, if anywhere.</summary>
    public Webhook? Webhook { get; init; }

    public EngineOptions Engine { get; init; } = new();
}
