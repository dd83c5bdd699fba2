using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GotEval.Solvers;

/// <summary>
/// Vectorised pricing of one padded row of costs against column potentials, that is, of cost[j] − potential[j].
/// Nothing here sums across a vector, so every answer is the same at any vector width.
/// </summary>
internal static class RowScan
{
    public const int WidestVector = 8;

    /// <summary>The room that a row needs for whole vectors of any width to be read from it.</summary>
    public static int Padded(int length) => (length + WidestVector - 1) & -WidestVector;

    /// <summary>The least price in the row.</summary>
    [MethodImpl(Hot.Inline)]
    public static double Least(ref double costs, ref double potentials, int length)
    {
        var step = (nuint)Vector<double>.Count;
        var even = Prices(ref costs, ref potentials, 0);
        var odd = even;
        var column = step;
        for (; column + step < (nuint)length; column += 2 * step)
        {
            even = Vector.MinNative(even, Prices(ref costs, ref potentials, column));
            odd = Vector.MinNative(odd, Prices(ref costs, ref potentials, column + step));
        }

        if (column < (nuint)length)
        {
            even = Vector.MinNative(even, Prices(ref costs, ref potentials, column));
        }

        return LeastElement(Vector.MinNative(even, odd));
    }

    /// <summary>The least prices of two rows, which share the loads of the potentials.</summary>
    [MethodImpl(Hot.Inline)]
    public static (double First, double Second) Least(ref double first, ref double second, ref double potentials, int length)
    {
        var step = (nuint)Vector<double>.Count;
        var (firstEven, secondEven) = (Prices(ref first, ref potentials, 0), Prices(ref second, ref potentials, 0));
        var (firstOdd, secondOdd) = (firstEven, secondEven);
        var column = step;
        for (; column + step < (nuint)length; column += 2 * step)
        {
            var (even, odd) = (Vector.LoadUnsafe(ref potentials, column), Vector.LoadUnsafe(ref potentials, column + step));
            firstEven = Vector.MinNative(firstEven, Vector.LoadUnsafe(ref first, column) - even);
            secondEven = Vector.MinNative(secondEven, Vector.LoadUnsafe(ref second, column) - even);
            firstOdd = Vector.MinNative(firstOdd, Vector.LoadUnsafe(ref first, column + step) - odd);
            secondOdd = Vector.MinNative(secondOdd, Vector.LoadUnsafe(ref second, column + step) - odd);
        }

        if (column < (nuint)length)
        {
            firstEven = Vector.MinNative(firstEven, Prices(ref first, ref potentials, column));
            secondEven = Vector.MinNative(secondEven, Prices(ref second, ref potentials, column));
        }

        return (LeastElement(Vector.MinNative(firstEven, firstOdd)), LeastElement(Vector.MinNative(secondEven, secondOdd)));
    }

    /// <summary>The first column whose price is the given least one.</summary>
    [MethodImpl(Hot.Inline)]
    public static int IndexOf(ref double costs, ref double potentials, int length, double least)
    {
        for (var start = 0; start < length; start += 64)
        {
            var found = AtMost(ref costs, ref potentials, start, length, least);
            if (found != 0)
            {
                return start + BitOperations.TrailingZeroCount(found);
            }
        }

        throw new InvalidOperationException("The row does not hold the price that was sought.");
    }

    /// <summary>One bit for each of the 64 columns from <paramref name="start"/> whose price is at most the limit.</summary>
    [MethodImpl(Hot.Inline)]
    public static ulong AtMost(ref double costs, ref double potentials, int start, int length, double limit)
    {
        var limits = new Vector<double>(limit);
        var end = Math.Min(length, start + 64);
        var found = 0UL;
        for (var column = start; column < end; column += Vector<double>.Count)
        {
            found |= Bits(Vector.LessThanOrEqual(Prices(ref costs, ref potentials, (nuint)column), limits)) << column;
        }

        return found;
    }

    /// <summary>The lanes of a comparison as bits, which <see cref="Vector{T}"/> offers only through the fixed widths.</summary>
    [MethodImpl(Hot.Inline)]
    public static ulong Bits(Vector<long> mask) =>
        Vector<long>.Count switch
        {
            2 => mask.AsVector128().ExtractMostSignificantBits(),
            4 => mask.AsVector256().ExtractMostSignificantBits(),
            _ => mask.AsVector512().ExtractMostSignificantBits(),
        };

    [MethodImpl(Hot.Inline)]
    private static Vector<double> Prices(ref double costs, ref double potentials, nuint column) =>
        Vector.LoadUnsafe(ref costs, column) - Vector.LoadUnsafe(ref potentials, column);

    [MethodImpl(Hot.Inline)]
    private static double LeastElement(Vector<double> values)
    {
        var pair = values.AsVector128();
        if (Vector<double>.Count > 2)
        {
            var four =
                Vector<double>.Count == 4
                    ? values.AsVector256()
                    : Vector256.MinNative(values.AsVector512().GetLower(), values.AsVector512().GetUpper());
            pair = Vector128.MinNative(four.GetLower(), four.GetUpper());
        }

        return double.MinNative(pair[0], pair[1]);
    }
}
