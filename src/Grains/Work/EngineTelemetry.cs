using System.Diagnostics;
using System.Diagnostics.Metrics;
using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Storage.Formats;

namespace GotEval.Grains.Work;

/// <summary>The engine's metrics and spans. They cost next to nothing until an exporter listens.</summary>
internal static class EngineTelemetry
{
    public const string Name = "GotEval";

    /// <summary>Carries a run's span to its shards. Orleans' own propagation would add a span for every cell.</summary>
    private const string ParentKey = "goteval.traceparent";

    private static readonly ActivitySource Spans = new(Name);

    public static Meter Meter { get; } = new(Name);

    public static Counter<long> Retries { get; } =
        Meter.CreateCounter<long>("goteval.retries", "{retry}", "Steps repeated after a passing fault.");

    private static Counter<long> Runs { get; } =
        Meter.CreateCounter<long>("goteval.runs", "{run}", "Runs that completed or failed, by state.");

    private static Counter<long> Solved { get; } =
        Meter.CreateCounter<long>("goteval.cells.solved", "{cell}", "Cells solved on this silo.");

    private static Histogram<double> ShardSeconds { get; } =
        Meter.CreateHistogram<double>(
            "goteval.shard.duration",
            "s",
            "Time to read, solve and store a shard.",
            tags: null,
            new() { HistogramBucketBoundaries = [0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300] }
        );

    public static Activity? StartRun(RunInfo run)
    {
        var span = Spans.StartActivity("run")?.SetTag("goteval.run", run.Id.ToString()).SetTag("goteval.cells", run.Cells);
        if (span?.Id is { } id)
        {
            RequestContext.Set(ParentKey, id);
        }

        return span;
    }

    public static Activity? StartAggregate() => Spans.StartActivity("aggregate");

    public static void RunEnded(RunState state) => Runs.Add(1, KeyValuePair.Create("state", (object?)Json.NameOf(state)));

    /// <summary>Traces and measures the work on one shard.</summary>
    public static async Task<ShardOutcome> ObserveAsync(ShardJob job, Func<Task<ShardOutcome>> execute)
    {
        using var span = Spans
            .StartActivity("shard", ActivityKind.Internal, RequestContext.Get(ParentKey) as string)
            ?.SetTag("goteval.shard", job.Shard.Input)
            .SetTag("goteval.cells", job.Shard.Cells);
        var started = Stopwatch.GetTimestamp();
        try
        {
            var outcome = await execute();
            Solved.Add(outcome.Solved);
            ShardSeconds.Record(Stopwatch.GetElapsedTime(started).TotalSeconds);
            return outcome;
        }
        catch (Exception error)
        {
            span?.SetStatus(ActivityStatusCode.Error, error.Message);
            throw;
        }
    }
}
