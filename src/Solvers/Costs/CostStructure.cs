using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>Finds out what kind of table this is.</summary>
internal static class CostStructure
{
    private const int Triangles = 1000;

    /// <summary>Columns are compared with rows in bands of this width, so that they are read a few cache lines at a time.</summary>
    private const int Band = 32;

    /// <summary>Whether every lane costs exactly what the way back does.</summary>
    [MethodImpl(Hot.Loop)]
    public static bool IsSymmetric(CostMatrix costs)
    {
        var (size, values, symmetric) = (costs.Rows, costs.Values, costs.Rows == costs.Columns);
        for (var start = 0; symmetric && start < size; start += Band)
        {
            for (var row = start; row < size; row++)
            {
                for (var column = start; column < Math.Min(row, start + Band); column++)
                {
                    symmetric &= values[costs.RowStart(row) + column] == values[costs.RowStart(column) + row];
                }
            }
        }

        return symmetric;
    }

    /// <summary>
    /// Whether staying in place is free and a detour hardly ever pays, judged on a fixed sample of triangles.
    /// This only picks the simplex's start, so a wrong guess costs time, never accuracy.
    /// </summary>
    public static bool ResemblesMetric(CostMatrix costs)
    {
        var size = costs.Rows;
        if (size != costs.Columns || costs.HasForbiddenLanes || Enumerable.Range(0, size).Any(locale => costs[locale, locale] != 0))
        {
            return false;
        }

        var state = 1UL;
        var samples = Math.Min(Triangles, size * size * 4);
        var shortcuts = 0;
        for (var sample = 0; sample < samples; sample++)
        {
            var (from, via, to) = (NextLocale(), NextLocale(), NextLocale());
            shortcuts += costs[from, via] + costs[via, to] < 0.99 * costs[from, to] ? 1 : 0;
        }

        return shortcuts * 50 <= samples;

        // System.Random may change between runtimes, and stored results must not.
        int NextLocale()
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            return (int)((state >> 33) % (ulong)size);
        }
    }
}
