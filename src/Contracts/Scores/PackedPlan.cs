using System.Runtime.InteropServices;

namespace GotEval.Contracts.Scores;

/// <summary>A sparse plan in its stored form: all shares, then all origins, then all destinations.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct PackedPlan(ReadOnlyMemory<byte> Bytes)
{
    public const int BytesPerLane = sizeof(double) + (2 * sizeof(ushort));

    public int Count => Bytes.Length / BytesPerLane;

    public ReadOnlySpan<double> Share => MemoryMarshal.Cast<byte, double>(Bytes.Span)[..Count];

    public ReadOnlySpan<ushort> From => Ends[..Count];

    public ReadOnlySpan<ushort> To => Ends[Count..];

    private ReadOnlySpan<ushort> Ends => MemoryMarshal.Cast<byte, ushort>(Bytes.Span[(Count * sizeof(double))..]);
}
