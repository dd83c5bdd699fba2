using System.Text.RegularExpressions;
using Testcontainers.Azurite;

namespace GotEval.Testing;

/// <summary>
/// The Azure Storage emulator, with telemetry off: in a container when <c>DOCKER_HOST</c> is set, and otherwise from npm on free loopback
/// ports.
/// </summary>
public sealed partial class Azurite : IAsyncDisposable
{
    public const string Image = "mcr.microsoft.com/azure-storage/azurite:3.35.0";

    /// <summary>The emulator's published account and key, the same for everyone.</summary>
    public const string Account = AzuriteBuilder.AccountName;
    public const string Key = AzuriteBuilder.AccountKey;

    private static readonly string[] Flags = ["--skipApiVersionCheck", "--disableTelemetry"];

    private readonly ScratchFolder _data = new();
    private AzuriteContainer? _container;
    private ChildProcess? _process;

    private Azurite() { }

    public Uri Blobs { get; private set; } = null!;

    public Uri Tables { get; private set; } = null!;

    /// <summary>The value for <c>GOTEVAL_STORAGE</c>.</summary>
    public string ConnectionString => ConnectionStringOf(Blobs, Tables);

    /// <summary>The processor time that the emulator has used. Unknown when it is in a container.</summary>
    public TimeSpan? ProcessorTime => _process?.Process.TotalProcessorTime;

    /// <summary>A line for each request so far. Empty when it is in a container.</summary>
    public IReadOnlyCollection<string> AccessLog => _process?.Lines ?? [];

    public static string ConnectionStringOf(Uri blobs, Uri tables) =>
        $"DefaultEndpointsProtocol=http;AccountName={Account};AccountKey={Key};"
        + $"BlobEndpoint={new Uri(blobs, "/" + Account)};TableEndpoint={new Uri(tables, "/" + Account)}";

    /// <summary>A value for <c>GOTEVAL_CLUSTER_NAME</c> that keeps one test's silos and blobs apart from all others.</summary>
    public static string NewClusterName() => $"test-{Guid.NewGuid():n}";

    public static async Task<Azurite> StartAsync()
    {
        var azurite = new Azurite();
        try
        {
            await (
                Environment.GetEnvironmentVariable("DOCKER_HOST") is { Length: > 0 }
                    ? azurite.StartContainerAsync()
                    : azurite.StartProcessAsync()
            );
            return azurite;
        }
        catch
        {
            await azurite.DisposeAsync();
            throw;
        }
    }

    /// <summary>The requests that a cluster's clients and silos have made to its container, by HTTP method, from the access log.</summary>
    public async Task<Dictionary<string, int>> CountBlobRequestsAsync(string clusterName) =>
        Request()
            .Matches(_process?.Log ?? (await _container!.GetLogsAsync()).Stdout)
            .Where(request => request.Groups[2].Value == clusterName)
            .CountBy(request => request.Groups[1].Value)
            .ToDictionary();

    public async ValueTask DisposeAsync()
    {
        _process?.Dispose();
        await (_container?.DisposeAsync() ?? ValueTask.CompletedTask);
        _data.Dispose();
    }

    [GeneratedRegex($"\"([A-Z]+) /{Account}/([a-z0-9-]+)")]
    private static partial Regex Request();

    private async Task StartContainerAsync()
    {
        _container = new AzuriteBuilder(Image).WithCommand(Flags).Build();
        await _container.StartAsync();
        (Blobs, Tables) = (new Uri(_container.GetBlobEndpoint()), new Uri(_container.GetTableEndpoint()));
    }

    private async Task StartProcessAsync()
    {
        string[] ports = ["--blobPort", "0", "--queuePort", "0", "--tablePort", "0"];
        _process = ChildProcess.Start("node", [await NpmAzurite.InstallAsync(), .. Flags, .. ports, "--location", _data.Root], _data.Root);
        (Blobs, Tables) = (await AddressOfAsync("Blob"), await AddressOfAsync("Table"));

        async Task<Uri> AddressOfAsync(string service) =>
            new((await _process.WaitForLineAsync($"{service} service is successfully listening at")).Split(' ')[^1]);
    }
}
