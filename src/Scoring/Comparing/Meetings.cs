using System.Runtime.InteropServices;
using GotEval.Contracts;

namespace GotEval.Scoring.Comparing;

/// <summary>All the cells that two models both scored, summed in the two ways that an interval may resample.</summary>
internal sealed class Meetings
{
    private readonly Dictionary<int, PairSums> _byPeriod = [];
    private readonly Dictionary<int, PairSums> _byBlock = [];

    /// <summary>The cells that they scored on different locales, which are in no sum.</summary>
    public long Mismatches { get; private set; }

    /// <summary>The first of those, as either model has it.</summary>
    public CellKey FirstMismatch { get; private set; }

    public PairSums[] ByPeriod => InOrder(_byPeriod);

    public PairSums[] ByBlock => InOrder(_byBlock);

    public void Add(in Entrant ours, in Entrant theirs, Place place)
    {
        if (ours.Locales != theirs.Locales)
        {
            FirstMismatch = Mismatches++ == 0 ? ours.Key : FirstMismatch;
            return;
        }

        var sums = new PairSums(1, ours.Sums, theirs.Sums);
        CollectionsMarshal.GetValueRefOrAddDefault(_byPeriod, place.Period, out _) += sums;
        CollectionsMarshal.GetValueRefOrAddDefault(_byBlock, place.Block, out _) += sums;
    }

    public Meetings Add(Meetings other, bool swap = false)
    {
        FirstMismatch = Mismatches == 0 ? other.FirstMismatch : FirstMismatch;
        Mismatches += other.Mismatches;
        foreach (var (ours, theirs) in new[] { (_byPeriod, other._byPeriod), (_byBlock, other._byBlock) })
        {
            foreach (var (bin, sums) in theirs)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(ours, bin, out _) += swap ? sums.Swapped : sums;
            }
        }

        return this;
    }

    public Meetings Swapped() => new Meetings().Add(this, swap: true);

    private static PairSums[] InOrder(Dictionary<int, PairSums> bins) => [.. bins.OrderBy(bin => bin.Key).Select(bin => bin.Value)];
}
