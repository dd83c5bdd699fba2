using GotEval.Input.Phrasing;

namespace GotEval.Input.Places;

/// <summary>
/// Refuses a huge cost that stands for "no lane". It would become the cost scale, and the regulariser would then swamp every real cost.
/// </summary>
internal static class DwarfingCost
{
    public static void Refuse(CostGrid grid)
    {
        // A table may have more than one such code, so the gap is sought below each of the top few values.
        var largest = LargestBelow(grid, double.PositiveInfinity, withDiagonal: true);
        var upper = largest;
        for (var level = 0; level < 3 && LargestBelow(grid, upper, withDiagonal: false) is var rest and > 0; level++, upper = rest)
        {
            if (upper >= rest * AllowedGap(upper, level))
            {
                throw grid.Error(
                    Array.IndexOf(grid.Costs, largest),
                    $"the cost {Wording.Value(largest)} dwarfs the others, which reach {Wording.Value(rest)}, "
                        + "and would wreck the cost scale. "
                        + "If it means that there is no lane, make it a forbidden lane: leave it empty or write inf. "
                        + $"If it is real, give --cost-scale, such as --cost-scale {Wording.Value(rest)}."
                );
            }
        }
    }

    /// <summary>The more a number looks like a code, the smaller the gap that gives it away.</summary>
    private static double AllowedGap(double cost, int level) =>
        cost >= 9999 && IsPowerOfTen(Math.Floor(cost) + 1) ? 10
        : cost >= 1e5 && IsPowerOfTen(cost) ? 100
        : level == 0 ? 1e3
        : 1e5;

    private static bool IsPowerOfTen(double value) => value == Math.Pow(10, Math.Round(Math.Log10(value)));

    private static double LargestBelow(CostGrid grid, double bound, bool withDiagonal)
    {
        var (largest, size) = (0.0, grid.Locales.Length);
        for (var from = 0; from < size; from++)
        {
            for (var to = 0; to < size; to++)
            {
                if (grid.Costs[(from * size) + to] is var cost && cost > largest && cost < bound && (withDiagonal || from != to))
                {
                    largest = cost;
                }
            }
        }

        return largest;
    }
}
