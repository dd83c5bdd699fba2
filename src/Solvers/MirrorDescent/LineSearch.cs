using System.Numerics;
using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Moves along a Newton direction as far as the dual rises, up to a whole step. The dual's derivative at step t is
/// (1 − t) times its derivative at zero, corrected for the few lanes that open or close before t, so only those are searched.
/// </summary>
internal sealed class LineSearch
{
    private const int MaxTrials = 60;
    private const double Precision = 0.01;

    private Buffer<double> _slopes;
    private Buffer<int> _flipping;

    /// <summary>Moves the lanes' shares, and returns the step.</summary>
    /// <param name="lanes">The candidates.</param>
    /// <param name="direction">The change in each node's potential at a whole step.</param>
    /// <param name="ascent">The dual's derivative at step zero.</param>
    [MethodImpl(Hot.Loop)]
    public double Advance(LaneList lanes, Buffer<double> direction, double ascent)
    {
        var count = lanes.Count;
        _slopes.Reserve(count + RowScan.WidestVector);
        _flipping.Reserve(count);
        var (from, to, shares, slope) = (lanes.From, lanes.To, lanes.Shares, _slopes);
        for (var lane = 0; lane < count; lane++)
        {
            slope[lane] = direction[from[lane]] - direction[to[lane]];
        }

        var step = ascent > 0 ? Search(shares, _flipping.First(FindFlips(shares, count)), ascent) : 1;
        FixedOrder.AddScaled(shares.First(count), step, slope.First(count));
        return step;
    }

    [MethodImpl(Hot.Inline)]
    private int FindFlips(Buffer<double> shares, int count)
    {
        var (slope, flips, found) = (_slopes, _flipping, 0);
        for (var start = 0; start < count; start += 64)
        {
            var (end, bits) = (Math.Min(count, start + 64), 0UL);
            for (var lane = start; lane < end; lane += Vector<double>.Count)
            {
                var before = Vector.LoadUnsafe(ref shares[lane]);
                var after = before + Vector.LoadUnsafe(ref slope[lane]);
                bits |= RowScan.Bits(Vector.LessThan(before, Vector<double>.Zero) ^ Vector.LessThan(after, Vector<double>.Zero)) << lane;
            }

            for (bits &= ulong.MaxValue >> (start + 64 - end); bits != 0; bits &= bits - 1)
            {
                flips[found++] = start + BitOperations.TrailingZeroCount(bits);
            }
        }

        return found;
    }

    /// <summary>Finds the zero of the piecewise linear derivative by Newton's method, kept inside a bracket.</summary>
    [MethodImpl(Hot.Inline)]
    private double Search(Buffer<double> shares, ReadOnlySpan<int> flips, double ascent)
    {
        var (slope, low, high, step) = (_slopes, 0.0, 1.0, 1.0);
        for (var trial = 0; trial < MaxTrials; trial++)
        {
            var (derivative, curvature) = (ascent * (1 - step), ascent);
            foreach (var lane in flips)
            {
                var (change, share) = (slope[lane], shares[lane] + (step * slope[lane]));
                var flipped = Math.Abs(change) * (share * change > 0 ? 1 : 0);
                derivative -= flipped * share;
                curvature += flipped * change;
            }

            if (derivative >= 0 && step == 1)
            {
                break;
            }

            (low, high) = derivative > 0 ? (step, high) : (low, step);
            var next = step + (derivative / curvature);
            if (Math.Abs(next - step) <= Precision * step)
            {
                return Math.Min(next, 1);
            }

            step = next > low && next < high ? next : (low + high) / 2;
        }

        return step;
    }
}
