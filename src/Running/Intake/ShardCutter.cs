using System.IO.Hashing;
using System.Runtime.InteropServices;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Storage;

namespace GotEval.Running.Intake;

/// <summary>Cuts ordered demand into shards of about equal work on average.</summary>
/// <remarks>
/// Some keys are marked by their hash, and a shard ends after each, or sooner when it is full. So adding or removing a product moves
/// only the boundaries near it, and whoever starts cutting after a marked key makes the same shards as one who came from the start.
/// A shard may span periods, or one product over many periods would need a blob for each cell.
/// </remarks>
internal sealed class ShardCutter(int places, double usualWork, int expectedRows = 0)
{
    /// <summary>What a cell costs besides its solve, which bounds a shard's cells when places are few.</summary>
    private const double CellOverhead = 50;

    private const double WorkBetweenMarks = 1.5;
    private const double MostWork = 1.5;

    // Bytes grow with the places, and a solve with their square, which takes over at about a thousand.
    private readonly double _cellWork = CellOverhead + places + (places * (places / 1000.0));
    private double _work;

    /// <summary>The shard that is being filled.</summary>
    public DemandShard Shard { get; } = new(expectedRows);

    /// <summary>Whether the shard's last key is marked.</summary>
    public bool IsAtMark => Chance(Shard.Groups[^1].Key) < WorkOfLast / (WorkBetweenMarks * usualWork);

    private double WorkOfLast => Shard.Groups[^1].Cells is var cells and > 0 ? cells * _cellWork : CellOverhead + places;

    /// <summary>The shards of some demand, which <paramref name="addNext"/> adds a key at a time. What is left stays in <see cref="Shard"/>.</summary>
    public IEnumerable<PackedShard> Cut(Func<DemandShard, bool> addNext)
    {
        while (addNext(Shard))
        {
            if (CutAfterLast() is { } shard)
            {
                yield return shard;
            }
        }
    }

    /// <summary>Adds the next key. Null unless a shard ends with it.</summary>
    public PackedShard? Add(ProductPeriod demand)
    {
        Shard.Add(demand);
        return CutAfterLast();
    }

    /// <summary>The same, with what is left as the last shard.</summary>
    public IEnumerable<PackedShard> CutAll(Func<DemandShard, bool> addNext)
    {
        foreach (var shard in Cut(addNext))
        {
            yield return shard;
        }

        if (Take() is { } rest)
        {
            yield return rest;
        }
    }

    /// <summary>Ends the shard here. Null if it is empty.</summary>
    public PackedShard? Take()
    {
        var groups = Shard.Groups;
        if (groups.IsEmpty)
        {
            return null;
        }

        var (name, content) = ShardStore.Pack(Shard);
        var lone = 0;
        foreach (ref readonly var group in groups)
        {
            lone += group.Cells == 0 ? 1 : 0;
        }

        var entry = new ShardEntry(name, groups[0].Key, groups[^1].Key, Shard.Cells.Length, lone);
        Shard.Clear();
        _work = 0;
        return new PackedShard(entry, content);
    }

    private PackedShard? CutAfterLast() => (_work += WorkOfLast) >= MostWork * usualWork || IsAtMark ? Take() : null;

    private static double Chance(ProductPeriodKey key)
    {
        var period = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(key.Period.Label.AsSpan()));
        return XxHash3.HashToUInt64(MemoryMarshal.AsBytes(key.Product.AsSpan()), (long)period) / (double)ulong.MaxValue;
    }
}
