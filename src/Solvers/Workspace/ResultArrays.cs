using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>The arrays behind a <see cref="Solution"/>: new ones for each, or the same ones lent again and again.</summary>
internal sealed class ResultArrays(bool lends = false)
{
    private int[] _ends = [];
    private double[] _shares = [];
    private double[] _duals = [];

    /// <summary>Room for at least this many lanes, not cleared.</summary>
    [MethodImpl(Hot.Inline)]
    public (int[] Ends, double[] Shares) ForLanes(int count) => (Take(ref _ends, 2 * count), Take(ref _shares, count));

    /// <summary>Room for at least this many potentials, not cleared.</summary>
    [MethodImpl(Hot.Inline)]
    public double[] ForDuals(int count) => Take(ref _duals, count);

    [MethodImpl(Hot.Inline)]
    private T[] Take<T>(ref T[] lent, int length) =>
        !lends ? GC.AllocateUninitializedArray<T>(length)
        : lent.Length < length ? lent = new T[length + (length / 2)]
        : lent;
}
