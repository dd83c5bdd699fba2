using System.Runtime.InteropServices;
using GotEval.Contracts.Scores;
using GotEval.Solvers;

namespace GotEval.Scoring.Measuring;

/// <summary>Puts a solver's plan into its stored form.</summary>
internal static class PlanPacking
{
    public static PackedPlan Packed(this TransportPlan plan)
    {
        var count = plan.Count;
        var bytes = GC.AllocateUninitializedArray<byte>(checked(count * PackedPlan.BytesPerLane));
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
