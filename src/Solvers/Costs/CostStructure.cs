namespace GotEval.Solvers;

/// <summary>
/// Guesses what kind of table this is. A guess only picks the simplex's start, so a wrong one costs time, never accuracy.
/// </summary>
internal static class CostStructure
{
    private const int Triangles = 1000;

    /// <summary>Whether staying in place is free and a detour hardly ever pays, judged on a fixed sample of triangles.</summary>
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
