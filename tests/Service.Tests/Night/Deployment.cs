using System.Diagnostics;
using System.Text;
using GotEval.Silo;

namespace GotEval.Service.Tests;

/// <summary>Servers in processes of their own: one on a folder, or two as a cluster on Azurite.</summary>
internal sealed class Deployment : IAsyncDisposable
{
    public const string Key = "key-of-the-night-test";
    public const string ReadKey = "key-of-the-reporting-job";

    private readonly Azurite? _azurite;
    private readonly string[] _store;
    private readonly List<SiloProcess> _servers = [];

    private Deployment(Azurite? azurite)
    {
        _azurite = azurite;
        _store = azurite is null ? ["--store", Files.PathOf("store")] : ["--cluster"];
        Tool = new Tool(Files.Root)
        {
            Environment =
            {
                ["GOTEVAL_API_KEY"] = Key,
                ["GOTEVAL_API_READ_KEY"] = ReadKey,
                ["Logging__LogLevel__Microsoft.AspNetCore"] = "Trace",
            },
        };
        if (azurite is null)
        {
            Client = EmbeddedSilo.CreateClient(_store[1]);
            return;
        }

        var name = Azurite.NewClusterName();
        (Tool.Environment["GOTEVAL_STORAGE"], Tool.Environment["GOTEVAL_CLUSTER_NAME"]) = (azurite.ConnectionString, name);
        Client = new ClusterConnection(azurite.ConnectionString) { Name = name }.CreateClient();
    }

    public ScratchFolder Files { get; } = new();

    public EvaluationClient Client { get; }

    private Tool Tool { get; }

    public static async Task<Deployment> CreateAsync(bool cluster) => new(cluster ? await Azurite.StartAsync() : null);

    /// <returns>The servers' HTTP addresses.</returns>
    public async Task<string[]> StartServersAsync()
    {
        string[] options = [.. _store, "--urls", "http://127.0.0.1:0", "--max-upload-mb", "1"];
        options = _azurite is null ? options : [.. options, "--address", SiloProcess.NewLoopbackAddress().ToString()];
        _servers.AddRange(Enumerable.Range(0, _azurite is null ? 1 : 2).Select(_ => new SiloProcess(Tool, options)));
        return await Task.WhenAll(_servers.Select(async server => (await server.StartedAsync()).GetLeftPart(UriPartial.Authority)));
    }

    public Task<ToolResult> RunAsync(params string[] arguments) => Tool.SucceedAsync([.. arguments, .. _store]);

    /// <returns>What samples/ReportingJob prints.</returns>
    public async Task<string> RunReportingJobAsync(string schedule)
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [Path.Combine(AppContext.BaseDirectory, "GotEval.ReportingJob.dll"), schedule, _store[^1]])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Tool.Environment)
        {
            start.Environment[name] = value;
        }

        using var job = new ChildProcess(Process.Start(start)!);
        await job.SucceedAsync();
        return job.Log;
    }

    /// <summary>All that the servers have logged, and every blob in the store.</summary>
    public async Task<string> ReadLogsAndStoreAsync()
    {
        var text = new StringBuilder().AppendJoin('\n', _servers.Select(server => server.Log));
        await foreach (var blob in Client.Backend.Blobs.ListAsync("", default))
        {
            text.Append(Encoding.Latin1.GetString(((await Client.Backend.Blobs.ReadAsync(blob.Name, default))?.Content ?? default).Span));
        }

        return text.ToString();
    }

    public async ValueTask DisposeAsync()
    {
        await Client.DisposeAsync();
        foreach (var server in _servers)
        {
            TestContext.Current.TestOutputHelper?.WriteLine(
                string.Join('\n', server.Lines.Where(line => !line.Contains("Microsoft.AspNetCore", StringComparison.Ordinal)))
            );
            server.Dispose();
        }

        await (_azurite?.DisposeAsync() ?? ValueTask.CompletedTask);
        Files.Dispose();
    }
}
