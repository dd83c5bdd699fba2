using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// The spokes that have mass, and ever coarser sketches of them. In each sketch a few neighbours of the level below hand their mass to
/// the heaviest among them. Neighbours in the table need not be near in cost, though the sketch is better where they are.
/// </summary>
internal sealed class SpokePyramid
{
    private const int GroupSize = 4;

    /// <summary>With no more spokes than this for each hub, a level is as quickly solved from nothing.</summary>
    private const int SpokesPerHub = 8;

    private Buffer<Load> _loads;
    private Buffer<int> _starts;

    public int Levels { get; private set; }

    /// <summary>Level zero is exact.</summary>
    public ReadOnlySpan<Load> this[int level] => _loads.Slice(_starts[level], _starts[level + 1] - _starts[level]);

    [MethodImpl(Hot.Loop)]
    public void Build(ThinTable table)
    {
        _loads.Reserve(2 * table.Spokes);
        _starts.Reserve(2);
        var (loads, masses, spokes, end) = (_loads, table.SpokeMasses, table.Spokes, 0);
        for (var spoke = 0; spoke < spokes; spoke++)
        {
            loads[end] = new Load(spoke, masses[spoke]);
            end += masses[spoke] > 0 ? 1 : 0;
        }

        (_starts[0], _starts[1], Levels) = (0, end, 1);
        while (table.Hubs > 1 && this[Levels - 1] is var finer && finer.Length > SpokesPerHub * table.Hubs)
        {
            for (var start = 0; start < finer.Length; start += GroupSize)
            {
                loads[end++] = Merge(finer.Slice(start, Math.Min(GroupSize, finer.Length - start)));
            }

            _starts.Reserve(Levels + 2);
            _starts[++Levels] = end;
        }
    }

    [MethodImpl(Hot.Inline)]
    private static Load Merge(ReadOnlySpan<Load> group)
    {
        // Which is heaviest cannot be predicted, so masks stand in for branches.
        var (spoke, heaviest, total) = (0, 0L, 0L);
        foreach (var load in group)
        {
            var isHeavier = (heaviest - load.Mass) >> 63;
            spoke ^= (spoke ^ load.Spoke) & (int)isHeavier;
            heaviest ^= (heaviest ^ load.Mass) & isHeavier;
            total += load.Mass;
        }

        return new Load(spoke, total);
    }

    /// <summary>A mass, in <see cref="MassUnits"/>, at a spoke.</summary>
    internal readonly record struct Load(int Spoke, long Mass);
}
