using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GotEval.Solvers;

/// <summary>
/// Vector arithmetic that rounds alike on every processor, which <c>TensorPrimitives</c> does not promise.
/// Sums always run in four strands, whether the hardware has wider vectors, narrower ones or none.
/// </summary>
internal static class FixedOrder
{
    [MethodImpl(Hot.Inline)]
    public static double SumOfMagnitudes(ReadOnlySpan<double> values)
    {
        var (sums, rest) = (Vector256<double>.Zero, 0.0);
        for (; values.Length >= Vector256<double>.Count; values = values[Vector256<double>.Count..])
        {
            sums += Vector256.Abs(Vector256.Create(values));
        }

        foreach (var value in values)
        {
            rest += Math.Abs(value);
        }

        return Sum(sums) + rest;
    }

    [MethodImpl(Hot.Inline)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        right = right[..left.Length];
        var (sums, rest, index) = (Vector256<double>.Zero, 0.0, 0);
        for (; index + Vector256<double>.Count <= left.Length; index += Vector256<double>.Count)
        {
            sums += Vector256.LoadUnsafe(in left[index]) * Vector256.LoadUnsafe(in right[index]);
        }

        for (; index < left.Length; index++)
        {
            rest += left[index] * right[index];
        }

        return Sum(sums) + rest;
    }

    /// <summary>Adds <paramref name="scale"/> times the changes to the values.</summary>
    [MethodImpl(Hot.Inline)]
    public static void AddScaled(Span<double> values, double scale, ReadOnlySpan<double> changes)
    {
        changes = changes[..values.Length];
        var index = 0;
        for (; index + Vector<double>.Count <= values.Length; index += Vector<double>.Count)
        {
            (Vector.LoadUnsafe(ref values[index]) + (scale * Vector.LoadUnsafe(in changes[index]))).StoreUnsafe(ref values[index]);
        }

        for (; index < values.Length; index++)
        {
            values[index] += scale * changes[index];
        }
    }

    [MethodImpl(Hot.Inline)]
    public static void Divide(ReadOnlySpan<double> values, double divisor, Span<double> quotients)
    {
        quotients = quotients[..values.Length];
        var index = 0;
        for (; index + Vector<double>.Count <= values.Length; index += Vector<double>.Count)
        {
            (Vector.LoadUnsafe(in values[index]) / divisor).StoreUnsafe(ref quotients[index]);
        }

        for (; index < values.Length; index++)
        {
            quotients[index] = values[index] / divisor;
        }
    }

    [MethodImpl(Hot.Inline)]
    public static double LargestMagnitude(ReadOnlySpan<double> values)
    {
        var strands = Vector256<double>.Zero;
        for (; values.Length >= Vector256<double>.Count; values = values[Vector256<double>.Count..])
        {
            strands = Vector256.MaxNative(strands, Vector256.Abs(Vector256.Create(values)));
        }

        var largest = double.MaxNative(double.MaxNative(strands[0], strands[1]), double.MaxNative(strands[2], strands[3]));
        foreach (var value in values)
        {
            largest = double.MaxNative(largest, Math.Abs(value));
        }

        return largest;
    }

    [MethodImpl(Hot.Inline)]
    public static double Sum(Vector256<double> strands) => strands[0] + strands[1] + (strands[2] + strands[3]);
}
