using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GotEval.Solvers;

/// <summary>Divides quantities by their total, to the same bits on every processor.</summary>
internal static class Shares
{
    private const int Strands = 4;

    /// <summary>Writes each quantity's share, and returns how many shares are above zero.</summary>
    /// <exception cref="ArgumentException">The lengths differ, a quantity is negative or not finite, or all are zero.</exception>
    [MethodImpl(Hot.Loop)]
    public static int Normalise(
        ReadOnlySpan<double> quantities,
        Span<double> shares,
        [CallerArgumentExpression(nameof(quantities))] string? name = null
    )
    {
        if (quantities.Length != shares.Length)
        {
            throw new ArgumentException("There must be one quantity for each locale of the cost table.", name);
        }

        var (total, valid) = Sum(quantities);
        if (!valid)
        {
            throw new ArgumentException("Quantities must be finite and not negative.", name);
        }

        if (total == 0)
        {
            throw new ArgumentException("At least one quantity must be above zero.", name);
        }

        if (!double.IsFinite(total))
        {
            // A power of two keeps the total finite without rounding anything that matters.
            FixedOrder.Divide(quantities, 1 << 20, shares);
            return Normalise(shares, shares, name);
        }

        FixedOrder.Divide(quantities, total, shares);
        return CountPositive(shares);
    }

    /// <summary>Compensated, so that the two sides' shares sum alike to the last bits at any size.</summary>
    [MethodImpl(Hot.Loop)]
    private static (double Total, bool Valid) Sum(ReadOnlySpan<double> quantities)
    {
        var (totals, losses, valid) = (Vector256<double>.Zero, Vector256<double>.Zero, Vector256<double>.AllBitsSet);
        while (!quantities.IsEmpty)
        {
            var terms = quantities.Length >= Strands ? Vector256.Create(quantities) : PaddedWithZeros(quantities);
            quantities = quantities[Math.Min(Strands, quantities.Length)..];
            valid &= Vector256.GreaterThanOrEqual(terms, Vector256<double>.Zero);
            valid &= Vector256.LessThanOrEqual(terms, Vector256.Create(double.MaxValue));
            var sums = totals + terms;
            var kept = sums - totals;
            losses += (totals - (sums - kept)) + (terms - kept);
            totals = sums;
        }

        var (total, lost) = (0.0, FixedOrder.Sum(losses));
        for (var strand = 0; strand < Strands; strand++)
        {
            var sum = total + totals[strand];
            var kept = sum - total;
            lost += (total - (sum - kept)) + (totals[strand] - kept);
            total = sum;
        }

        return (total + lost, Vector256.AllWhereAllBitsSet(valid));
    }

    [MethodImpl(Hot.Inline)]
    private static Vector256<double> PaddedWithZeros(ReadOnlySpan<double> few) =>
        Vector256.Create(few[0], few.Length > 1 ? few[1] : 0, few.Length > 2 ? few[2] : 0, 0);

    [MethodImpl(Hot.Inline)]
    private static int CountPositive(ReadOnlySpan<double> values)
    {
        var count = 0;
        for (; values.Length >= Vector<double>.Count; values = values[Vector<double>.Count..])
        {
            count += BitOperations.PopCount(RowScan.Bits(Vector.GreaterThan(new Vector<double>(values), Vector<double>.Zero)));
        }

        foreach (var value in values)
        {
            count += value > 0 ? 1 : 0;
        }

        return count;
    }
}
