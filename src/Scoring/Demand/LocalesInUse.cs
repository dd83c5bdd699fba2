using GotEval.Contracts;
using GotEval.Contracts.Demand;

namespace GotEval.Scoring.Demand;

/// <summary>A table takes eight bytes for each pair of locales, so a long list of which few have demand is cut down to those.</summary>
/// <remarks>A given cost table is not: it is in memory already, and its repair for energy depends on all of it.</remarks>
internal static class LocalesInUse
{
    /// <summary>Up to here the whole table takes 32 MB at most.</summary>
    public const int MostKeptWhole = 2048;

    public static bool MayBeCutDown(this Geography geography) =>
        geography is { Locales.Count: > MostKeptWhole, Kind: not GeographyKind.CostTable, SubPeriods: null };

    /// <summary>The locales at which a shard has any demand. Null if they are so many that sharing the whole table costs less.</summary>
    public static int[]? Of(DemandShard shard, int locales)
    {
        var isUsed = new bool[locales];
        var rows = shard[new RowRange(0, shard.RowCount)];
        for (var row = 0; row < rows.Count; row++)
        {
            isUsed[rows.Locales[row]] |= rows.Values[row] > 0;
        }

        int[] used = [.. Enumerable.Range(0, locales).Where(locale => isUsed[locale]).DefaultIfEmpty()];
        return 2 * used.Length <= locales ? used : null;
    }
}
