using System.Diagnostics;
using System.Diagnostics.Tracing;
using System.Text.Json.Nodes;
using GotEval.Testing;
using Microsoft.Diagnostics.NETCore.Client;

namespace GotEval.EndToEnd;

/// <summary>The published tool's server on a folder of its own, called over HTTP as its users call it.</summary>
internal sealed class LocalServer(ChildProcess process, Uri address) : IDisposable
{
    /// <summary>The runtime's event keyword that asks for a full collection.</summary>
    private const long CollectHeap = 0x800000;

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = address,
        Timeout = TimeSpan.FromMinutes(10),
    };

    public static async Task<LocalServer> StartAsync(string store)
    {
        var start = Child.StartInfo(
            await Child.ToolAsync(),
            ["serve", "--store", store, "--urls", "http://127.0.0.1:0"],
            [("GOTEVAL_API_KEY", ""), ("GOTEVAL_API_READ_KEY", ""), ("GOTEVAL_WEBHOOK", "")]
        );
        var process = new ChildProcess(Process.Start(start)!);
        return new(process, new Uri((await process.WaitForLineAsync("Serving ")).Split(' ')[^1]));
    }

    public async Task PutAsync(string file)
    {
        using var content = new StreamContent(File.OpenRead(file));
        await PutAsync($"inbox/{Path.GetFileName(file)}", content);
    }

    public async Task PutAsync(string route, HttpContent content)
    {
        using var response = await _http.PutAsync($"/api/v1/{route}", content);
        response.EnsureSuccessStatusCode();
    }

    /// <summary>Submits a run and waits for it. A field with a line break is sent as a file.</summary>
    /// <returns>The run's id.</returns>
    public async Task<string> ScoreAsync(int solves, params (string Name, string Value)[] fields)
    {
        using var form = new MultipartFormDataContent();
        foreach (var (name, value) in fields)
        {
            if (value.Contains('\n'))
            {
                form.Add(new StringContent(value), name, $"{name}.csv");
            }
            else
            {
                form.Add(new StringContent(value), name);
            }
        }

        return await FinishAsync("runs", form, solves);
    }

    /// <summary>Posts to a route that starts a run, and waits for that.</summary>
    /// <returns>The run's id.</returns>
    public async Task<string> FinishAsync(string route, HttpContent? body, int solves)
    {
        using var accepted = await _http.PostAsync($"/api/v1/{route}", body);
        var location = accepted.Headers.Location ?? throw new InvalidOperationException(await accepted.Content.ReadAsStringAsync());
        var run = JsonNode.Parse(await GetAsync($"{location}?wait=300"))!;
        return (string?)run["state"] == "completed" && (int?)run["solved"] == solves
            ? (string)run["id"]!
            : throw new InvalidOperationException(
                $"The run is {run["state"]} and solved {run["solved"]} cells, not {solves}. {run["error"]}"
            );
    }

    public Task<string> GetAsync(string path) => _http.GetStringAsync(path);

    /// <summary>In megabytes, after a full collection: the objects that live, and all that the process has resident.</summary>
    public async Task<(double Live, double Resident)> MeasureMemoryAsync()
    {
        var runtime = new EventPipeProvider("Microsoft-Windows-DotNETRuntime", EventLevel.Error, CollectHeap);
        using (
            var session = new DiagnosticsClient(process.Process.Id).StartEventPipeSession(
                runtime,
                requestRundown: false,
                circularBufferMB: 1
            )
        )
        {
            var draining = session.EventStream.CopyToAsync(Stream.Null);
            await session.StopAsync(CancellationToken.None);
            await draining;
        }

        var metrics = (await GetAsync("/metrics")).Split('\n');
        return (
            Megabytes("dotnet_gc_last_collection_heap_size_bytes") - Megabytes("dotnet_gc_last_collection_heap_fragmentation_size_bytes"),
            Megabytes("dotnet_process_memory_working_set_bytes")
        );

        double Megabytes(string metric) =>
            metrics.Where(line => line.StartsWith(metric, StringComparison.Ordinal)).Sum(line => double.Parse(line.Split(' ')[1], null))
            / 1e6;
    }

    public void Dispose()
    {
        _http.Dispose();
        process.Dispose();
    }
}
