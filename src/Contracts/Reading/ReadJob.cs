using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;

namespace GotEval.Contracts.Reading;

/// <summary>One step in reading a submission's files. It only writes blobs that follow from it, so doing it twice is harmless.</summary>
[GenerateSerializer, Immutable]
internal abstract record ReadJob
{
    /// <summary>The prefix of the submission's scratch blobs.</summary>
    [Id(0)]
    public string Exchange { get; init; } = "";

    /// <summary>Tells it from the submission's other jobs, and begins the names of its blobs.</summary>
    public abstract string Name { get; }
}

[GenerateSerializer, Immutable]
internal abstract record ReadOutcome;

/// <summary>A user's file, as silos find it.</summary>
/// <param name="Number">Its place among the submission's shared files.</param>
/// <param name="Name">Its name as the user gave it, which may hold keys.</param>
/// <param name="Length">Its size in bytes.</param>
[GenerateSerializer, Immutable]
internal sealed record SharedFile(int Number, string Name, long Length)
{
    /// <summary>The blob that holds it, or the name under which its process has lent it to the embedded silo.</summary>
    [Id(0)]
    public string Address { get; init; } = "";
}

/// <summary>Works out a file's SHA-256, which no piece of it can.</summary>
[GenerateSerializer, Immutable]
internal sealed record HashJob(SharedFile File) : ReadJob
{
    public override string Name => $"hash-{File.Number}";
}

[GenerateSerializer, Immutable]
internal sealed record FileHash(string Sha256) : ReadOutcome;

/// <summary>The shards of a lot or a seam.</summary>
/// <param name="Shards">Those that are stored, in order.</param>
[GenerateSerializer, Immutable]
internal sealed record CutShards(ShardEntry[] Shards) : ReadOutcome
{
    /// <summary>The scratch blob of the demand before them, which belongs with the end of the lot before.</summary>
    [Id(0)]
    public string? Head { get; init; }

    /// <summary>Whether no shard is sure to end in this lot, so that its head runs on into the next.</summary>
    [Id(1)]
    public bool IsOpen { get; init; }

    /// <summary>The scratch blob of the demand after them.</summary>
    [Id(2)]
    public string? Tail { get; init; }

    [Id(3)]
    public LotFindings? Findings { get; init; }
}

/// <summary>Makes shards of the loose ends where lots meet.</summary>
/// <param name="Number">Its place among the seams.</param>
/// <param name="Ends">Their scratch blobs, in order.</param>
/// <param name="Places">The places of a cell, from which its work follows.</param>
/// <param name="ShardWork">The work of a usual shard.</param>
[GenerateSerializer, Immutable]
internal sealed record SeamJob(int Number, string[] Ends, int Places, double ShardWork) : ReadJob
{
    public override string Name => $"seam-{Number}";
}

/// <summary>The keys from <paramref name="From"/> up to, but without, <paramref name="Until"/>. Null is no bound.</summary>
[GenerateSerializer, Immutable]
internal sealed record KeyRange(ProductPeriodKey? From, ProductPeriodKey? Until);
