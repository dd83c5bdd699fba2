using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;
using GotEval.Silo.Hosting;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;
using OpenTelemetry.Trace;

namespace GotEval.Cluster.Tests;

public sealed class TelemetryTests(SharedStorage shared, Workloads workloads)
{
    [Fact]
    public async Task Metrics_and_one_trace_across_silos_reach_the_collector()
    {
        var workload = await workloads.Nightly;
        var received = new ConcurrentQueue<(string Path, string Body)>();
        await using var collector = new LoopbackServer(async http =>
        {
            // Protocol buffers keep text and ids as plain bytes, and Latin-1 keeps each byte.
            using var body = new StreamReader(http.Request.Body, Encoding.Latin1);
            received.Enqueue((http.Request.Path, await body.ReadToEndAsync()));
        });
        await collector.StartAsync();
        await using var cluster = await TestCluster.CreateAsync(shared);
        cluster.Tool.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Address.ToString();
        cluster.Tool.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        var silos = await cluster.StartSilosAsync(2);

        await cluster.Tool.SucceedAsync(["score", "--cluster", .. workload.Options]);
        foreach (var silo in silos)
        {
            await silo.SignalAsync("TERM");
            await silo.SucceedAsync();
        }

        var (metrics, traces) = (BodiesOf("/v1/metrics"), BodiesOf("/v1/traces"));
        Assert.All(
            ["goteval.runs", "goteval.cells.solved", "goteval.shard.duration", "goteval.blob.operations", "orleans-", "dotnet.gc"],
            name => Assert.Contains(name, metrics, StringComparison.Ordinal)
        );
        Assert.Contains((await cluster.LatestRunAsync()).Id.ToString(), traces, StringComparison.Ordinal);

        // A span opens with its trace id (field 1, 16 bytes) and its own id (field 2, 8 bytes): one for each shard, the run and the
        // aggregates.
        var traceIds = Regex.Matches(traces, @"\x0a\x10([\s\S]{16})\x12\x08").Select(span => span.Groups[1].Value).ToList();
        Assert.Equal(workload.Results.Length + 2, traceIds.Count);
        Assert.Single(traceIds.Distinct());
        Assert.DoesNotContain(Azurite.Key[..20], metrics + traces, StringComparison.Ordinal);

        string BodiesOf(string path) => string.Concat(received.Where(request => request.Path == path).Select(request => request.Body));
    }

    [Fact]
    public async Task Without_an_endpoint_there_is_no_exporter()
    {
        Assert.SkipWhen(
            Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT") is not null,
            "The surrounding shell names an endpoint."
        );
        using var scratch = new ScratchFolder();
        await using var server = Server.Build(new ServerOptions { Folder = scratch.Root });

        Assert.Null(server.Services.GetService<MeterProvider>());
        Assert.Null(server.Services.GetService<TracerProvider>());
    }
}
