using System.Buffers.Binary;
using System.Collections.Concurrent;
using GotEval.Scoring.Measures;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace GotEval.EndToEnd;

/// <summary>Receives the silos' counters over OTLP, on loopback. A silo sends its final values as it stops.</summary>
internal sealed class CounterCollector : IAsyncDisposable
{
    // Field numbers of OpenTelemetry's metrics.proto and common.proto.
    private const int ResourceMetrics = 1;
    private const int ScopeMetrics = 2;
    private const int Metrics = 2;
    private const int MetricName = 1;
    private const int Sum = 7;
    private const int DataPoints = 1;
    private const int AsDouble = 4;
    private const int AsInt = 6;
    private const int Attributes = 7;
    private const int AttributeKey = 1;
    private const int AttributeValue = 2;
    private const int StringValue = 1;

    /// <summary>Counters are cumulative, so only a sender's last export matters.</summary>
    private readonly ConcurrentDictionary<string, ProtobufMessage> _latest = [];
    private readonly WebApplication _server;

    private CounterCollector()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        _server = builder.Build();
        _server.Run(ReceiveAsync);
    }

    public int Senders => _latest.Count;

    public static async Task<CounterCollector> StartAsync()
    {
        var collector = new CounterCollector();
        await collector._server.StartAsync();
        return collector;
    }

    /// <summary>The variables that make one more silo report here, under a path of its own.</summary>
    public (string Name, string Value)[] NewSender() =>
        [
            ("OTEL_EXPORTER_OTLP_ENDPOINT", $"{_server.Urls.Single()}/{Guid.NewGuid():n}/"),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("OTEL_TRACES_SAMPLER", "always_off"),
        ];

    /// <summary>A counter's totals over all senders, by the value of one tag. Empty if none has sent it.</summary>
    public Dictionary<string, double> Totals(string counter, string tag) =>
        _latest
            .Values.SelectMany(export => export.Messages(ResourceMetrics))
            .SelectMany(resource => resource.Messages(ScopeMetrics))
            .SelectMany(scope => scope.Messages(Metrics))
            .Where(metric => metric.Text(MetricName) == counter)
            .SelectMany(metric => metric.Messages(Sum))
            .SelectMany(sum => sum.Messages(DataPoints))
            .GroupBy(point => TagOf(point, tag), ValueOf)
            .ToDictionary(values => values.Key, values => values.Sum());

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    private static string TagOf(ProtobufMessage point, string tag) =>
        point.Messages(Attributes).Single(pair => pair.Text(AttributeKey) == tag).Messages(AttributeValue).Single().Text(StringValue);

    private static double ValueOf(ProtobufMessage point) =>
        point.Fields(AsDouble).SingleOrDefault() is { } real
            ? BinaryPrimitives.ReadDoubleLittleEndian(real)
            : BinaryPrimitives.ReadInt64LittleEndian(point.Fields(AsInt).Single());

    private async Task ReceiveAsync(HttpContext http)
    {
        using var body = new MemoryStream();
        await http.Request.Body.CopyToAsync(body);
        if (http.Request.Path.Value is { } path && path.EndsWith("/v1/metrics", StringComparison.Ordinal))
        {
            _latest[path] = new ProtobufMessage(body.ToArray());
        }
    }
}
