using System.Runtime.InteropServices;
using GotEval.Solvers;

namespace GotEval.Contracts.Scores;

/// <summary>A sparse plan in its stored form: all shares, then all origins, then all destinations.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct PackedPlan(ReadOnlyMemory<byte> Bytes)
{
    private const int BytesPerLane = sizeof(double) + (2 * sizeof(ushort));

    public int Count => Bytes.Length / BytesPerLane;

    public ReadOnlySpan<double> Share => MemoryMarshal.Cast<byte, double>(Bytes.Span)[..Count];

    public ReadOnlySpan<ushort> From => Ends[..Count];

    public ReadOnlySpan<ushort> To => Ends[Count..];

    private ReadOnlySpan<ushort> Ends => MemoryMarshal.Cast<byte, ushort>(Bytes.Span[(Count * sizeof(double))..]);

    public static PackedPlan Of(TransportPlan plan)
    {
        var count = plan.Count;
        var bytes = GC.AllocateUninitializedArray<byte>(checked(count * BytesPerLane));
        MemoryMarshal.AsBytes(plan.Share).CopyTo(bytes);
        var ends = MemoryMarshal.Cast<byte, ushort>(bytes.AsSpan(count * sizeof(double)));
        ReadOnlySpan<int> from = plan.From,
            to = plan.To;
        for (var lane = 0; lane < count; lane++)
        {
            ends[lane] = (ushort)from[lane];
            ends[count + lane] = (ushort)to[lane];
        }

        return new PackedPlan(bytes);
    }
}
