using System.IO.Hashing;
using GotEval.Contracts;
using GotEval.Contracts.Scores;

namespace GotEval.Storage.Formats;

/// <summary>The framed part of a result: all but its plans, and where in the blob those lie.</summary>
internal sealed record StoredTable(
    string Name,
    int Version,
    ScoreTable Scores,
    UInt128[] Fingerprints,
    PlanPlace[] Plans,
    PeriodSales[] Sales
)
{
    /// <summary>The sums of its plans, if it has them.</summary>
    public FlowSums[]? Flows { get; init; }

    /// <summary>Whether a plan can be read only beside its cell's input.</summary>
    public bool PlansNeedInput => Version > 1;

    /// <summary>A cell's plan from the bytes that start with it, once its checksum is found right.</summary>
    public ReadOnlyMemory<byte> PlanAtStartOf(ReadOnlyMemory<byte> bytes, int cell) =>
        Plans[cell] is var place && bytes.Length >= place.Length && PlanPlace.ChecksumOf(bytes.Span[..place.Length]) == place.Checksum
            ? bytes[..place.Length]
            : throw new DamagedBlobException(Name, "has a plan that fails its checksum");
}

/// <summary>A whole result, with each plan still in its stored form.</summary>
internal sealed record StoredResult(StoredTable Table, ReadOnlyMemory<byte>[] Plans);

/// <summary>Where a plan lies in its result blob.</summary>
internal readonly record struct PlanPlace(int Offset, int Length, uint Checksum)
{
    public static uint ChecksumOf(ReadOnlySpan<byte> plan) => (uint)XxHash3.HashToUInt64(plan);
}

/// <summary>The run that wrote a result, and how many of the cells it solved rather than reused.</summary>
internal readonly record struct ResultOrigin(RunId Run, int Solved);
