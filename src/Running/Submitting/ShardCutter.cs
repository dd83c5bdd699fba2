using System.IO.Hashing;
using System.Runtime.InteropServices;
using GotEval.Contracts.Demand;

namespace GotEval.Running.Submitting;

/// <summary>Cuts ordered demand into shards of about equal work.</summary>
/// <remarks>
/// Whether a shard ends after a key depends on that key's hash, so adding or removing a product moves only the
/// boundaries near it. A shard may span periods, or one product over many periods would need a blob for each cell.
/// </remarks>
internal static class ShardCutter
{
    /// <summary>About a thousand cells of 52 locales, or sixty of 900: a megabyte of input, and a fraction of a second to solve.</summary>
    private const double TargetWork = 110_000;

    /// <summary>What a cell costs besides its solve, which bounds a shard's cells when locales are few.</summary>
    private const double CellOverhead = 50;

    public static IEnumerable<List<ProductPeriod>> Cut(IEnumerable<ProductPeriod> ordered, int locales)
    {
        // Bytes grow with the locales, and a solve with their square, which takes over at about a thousand.
        var cellWork = CellOverhead + locales + (locales * (locales / 1000.0));
        var shard = new List<ProductPeriod>();
        var total = 0.0;
        foreach (var demand in ordered)
        {
            var work = demand.Forecasts.Length > 0 ? demand.Forecasts.Length * cellWork : CellOverhead + locales;
            shard.Add(demand);
            total += work;
            if (total >= 2 * TargetWork || (total >= TargetWork / 2 && Chance(demand.Key) < work / (TargetWork / 2)))
            {
                yield return shard;
                (shard, total) = ([], 0);
            }
        }

        if (shard.Count > 0)
        {
            yield return shard;
        }
    }

    private static double Chance(ProductPeriodKey key)
    {
        var period = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(key.Period.Label.AsSpan()));
        return XxHash3.HashToUInt64(MemoryMarshal.AsBytes(key.Product.AsSpan()), (long)period) / (double)ulong.MaxValue;
    }
}
