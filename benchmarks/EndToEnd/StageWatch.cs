using System.Diagnostics;
using System.Text.RegularExpressions;

namespace GotEval.EndToEnd;

/// <summary>Divides a night on a cluster into its stages from outside, by the requests that reach the store.</summary>
/// <remarks>The stages follow one another, so all that a process spends between two such requests counts, collecting garbage too.</remarks>
internal sealed partial class StageWatch(LocalCluster cluster)
{
    public const string Aggregating = "Aggregating";

    private readonly List<Sample> _samples = [];

    /// <summary>Samples the processes until the client has gone.</summary>
    public async Task WatchAsync(Process client)
    {
        for (Take(0); !client.HasExited; await Task.Delay(20))
        {
            try
            {
                Take(client.TotalProcessorTime.TotalSeconds);
            }
            catch (Exception e) when (e is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // It has just gone.
            }
        }
    }

    public List<Stage> Stages(Measurement client)
    {
        Take(client.ProcessorSeconds);
        var log = cluster.StorageLog.Select(line => Request().Match(Uri.UnescapeDataString(line))).ToList();
        (string Name, int End)[] ends =
        [
            ("Uploading, hashing and reading pieces", log.FindIndex(line => Is(line, "GET", "-piece-"))),
            ("Gathering lots into shards", log.FindIndex(line => Is(line, "PUT", "manifests/"))),
            ("Solving", log.FindLastIndex(line => Is(line, "PUT", "results/")) + 1),
            (Aggregating, log.FindIndex(line => Is(line, "PUT", "summaries/")) + 1),
            ("Result files and report", log.Count),
        ];
        var (stages, before, first) = (new List<Stage>(), _samples[0], _samples[0].Lines);
        foreach (var (name, end) in ends)
        {
            var after =
                end == log.Count ? _samples[^1]
                : end > first ? _samples.First(sample => sample.Lines >= end)
                : throw new InvalidOperationException($"The store's log shows no stage '{name}'. Is the night too small to be spread?");
            var requests = log[first..end].Where(line => line.Success).ToLookup(line => line.Groups[1].Value is "GET" or "HEAD");
            stages.Add(
                new(name, after.Client - before.Client, after.Silos - before.Silos, requests[true].Count(), requests[false].Count())
            );
            (before, first) = (after, end);
        }

        return stages;
    }

    private static bool Is(Match line, string method, string blob) =>
        line.Groups[1].Value == method && line.Groups[2].Value.Contains(blob, StringComparison.Ordinal);

    [GeneratedRegex("\"([A-Z]+) /[a-z0-9]+/(test-[^ ]+)")]
    private static partial Regex Request();

    private void Take(double client) => _samples.Add(new(cluster.StorageLog.Count, client, cluster.SiloProcessorSeconds.Sum()));

    private sealed record Sample(int Lines, double Client, double Silos);
}

/// <summary>What one stage took, in processor seconds and in requests for blobs. Deleting counts as writing.</summary>
internal sealed record Stage(string Name, double Client, double Silos, int Reads, int Writes);
