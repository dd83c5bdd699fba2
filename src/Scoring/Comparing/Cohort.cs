using System.Runtime.InteropServices;
using GotEval.Contracts;

namespace GotEval.Scoring.Comparing;

/// <summary>The cells that the same models forecast in the same way, summed in the two ways that an interval may resample.</summary>
/// <remarks>All of its models share all of its cells, so it needs a sum for each model, and none for each pair.</remarks>
/// <param name="members">In order of model.</param>
/// <param name="first">The first of the cells, as its first model has it.</param>
internal sealed class Cohort(Member[] members, CellKey first)
{
    private readonly Dictionary<int, Bin> _byPeriod = [];
    private readonly Dictionary<int, Bin> _byBlock = [];

    public ReadOnlySpan<Member> Members => members;

    public CellKey First => first;

    public long Cells { get; private set; }

    /// <returns>How many sums it had to make room for.</returns>
    public int Add(ReadOnlySpan<Entrant> entrants, Place place)
    {
        var before = _byPeriod.Count + _byBlock.Count;
        Cells++;
        (CollectionsMarshal.GetValueRefOrAddDefault(_byPeriod, place.Period, out _) ??= new(members.Length)).Add(entrants);
        (CollectionsMarshal.GetValueRefOrAddDefault(_byBlock, place.Block, out _) ??= new(members.Length)).Add(entrants);
        return (_byPeriod.Count + _byBlock.Count - before) * members.Length;
    }

    /// <summary>A model's place among the members, which is negative if it is none.</summary>
    public int IndexOf(int model) => members.AsSpan().BinarySearch(new ByModel(model));

    /// <summary>Whether two members both scored the cells, but on different locales.</summary>
    public bool Mismatch(int ours, int theirs) =>
        members[ours].IsScored && members[theirs].IsScored && members[ours].Locales != members[theirs].Locales;

    /// <summary>Each member's sums over all the cells.</summary>
    public SideSums[] Totals()
    {
        var totals = new SideSums[members.Length];
        foreach (var bin in _byPeriod.Values)
        {
            for (var member = 0; member < totals.Length; member++)
            {
                totals[member] += bin.Sums[member];
            }
        }

        return totals;
    }

    /// <summary>What two members have in common among some of the cells.</summary>
    public PairSums Between(int ours, int theirs, long cells, SideSums[] sums) =>
        members[ours].Locales != members[theirs].Locales ? default
        : members[ours].IsScored && members[theirs].IsScored ? new(cells, sums[ours], sums[theirs])
        : new(0, sums[ours].ErrorsAlone, sums[theirs].ErrorsAlone);

    /// <summary>Adds what two members have in common to their sums by period, or by block of products.</summary>
    public void AddTo(Dictionary<int, PairSums> sums, int ours, int theirs, Resampled by)
    {
        foreach (var (index, bin) in by == Resampled.Periods ? _byPeriod : _byBlock)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(sums, index, out _) += Between(ours, theirs, bin.Cells, bin.Sums);
        }
    }

    private sealed class Bin(int size)
    {
        public long Cells { get; private set; }

        public SideSums[] Sums { get; } = new SideSums[size];

        public void Add(ReadOnlySpan<Entrant> entrants)
        {
            Cells++;
            for (var member = 0; member < entrants.Length; member++)
            {
                Sums[member] += entrants[member].Sums;
            }
        }
    }

    private readonly struct ByModel(int model) : IComparable<Member>
    {
        public int CompareTo(Member other) => model.CompareTo(other.Model);
    }
}

/// <summary>A model in a cohort. Those with the same number for their locales left out the same ones.</summary>
internal readonly record struct Member(int Model, int Locales, bool IsScored);
