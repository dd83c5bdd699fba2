using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Shares as whole multiples of 2⁻⁶², which is finer than a double can resolve next to one.
/// The simplex's flows are then exact, and its rule against cycling holds as it does on paper.
/// </summary>
internal static class MassUnits
{
    /// <summary>What rounding alone can leave unplaced in a problem that is feasible on paper: a share of 7e-15.</summary>
    public const long Rounding = 1L << 15;

    private const double Whole = 1L << 62;

    [MethodImpl(Hot.Inline)]
    public static double ToShare(long units) => units * (1 / Whole);

    [MethodImpl(Hot.Inline)]
    public static long FromShare(double share) => double.ConvertToIntegerNative<long>(share * Whole);

    /// <summary>Converts both sides, and takes the difference of their totals from the heavier side's largest locale.</summary>
    [MethodImpl(Hot.Loop)]
    public static void Balance(ReadOnlySpan<double> source, ReadOnlySpan<double> target, Span<long> units)
    {
        var sourceUnits = units[..source.Length];
        var targetUnits = units[source.Length..];
        var excess = Convert(source, sourceUnits) - Convert(target, targetUnits);
        var heavier = excess > 0 ? sourceUnits : targetUnits;
        var largest = 0;
        for (var locale = 1; locale < heavier.Length; locale++)
        {
            largest = heavier[locale] > heavier[largest] ? locale : largest;
        }

        heavier[largest] -= Math.Abs(excess);
    }

    [MethodImpl(Hot.Inline)]
    private static long Convert(ReadOnlySpan<double> shares, Span<long> units)
    {
        var total = 0L;
        for (var locale = 0; locale < shares.Length; locale++)
        {
            total += units[locale] = FromShare(shares[locale]);
        }

        return total;
    }
}
