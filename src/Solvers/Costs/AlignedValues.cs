using System.Runtime.InteropServices;

namespace GotEval.Solvers;

/// <summary>Room for rows of costs that start on cache lines, so that no vector load straddles two.</summary>
internal readonly struct AlignedValues
{
    private const int CacheLine = 64;

    public AlignedValues(int length)
    {
        Array = GC.AllocateUninitializedArray<double>(length + (CacheLine / sizeof(double)), pinned: true);
        Start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(Array, 0) & (CacheLine - 1)) / sizeof(double);
        Length = length;
    }

    public double[] Array { get; }

    /// <summary>The index in <see cref="Array"/> of the first aligned value.</summary>
    public int Start { get; }

    public int Length { get; }
}
