using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>One bit for each lane of a <see cref="SubTable"/>, in words that match those of <see cref="RowScan.AtMost"/>.</summary>
internal sealed class LaneSet
{
    private Buffer<ulong> _bits;
    private int _rows;

    public int WordsPerRow { get; private set; }

    /// <summary>Makes this the set of the listed lanes.</summary>
    [MethodImpl(Hot.Loop)]
    public void Reset(SubTable table, LaneList lanes)
    {
        (_rows, WordsPerRow) = (table.Rows, (table.Columns + 63) / 64);
        _bits.Reset(_rows * WordsPerRow);
        for (var lane = 0; lane < lanes.Count; lane++)
        {
            Add(lanes.From[lane], lanes.To[lane] - _rows);
        }
    }

    [MethodImpl(Hot.Inline)]
    public void Add(int row, int column) => _bits[(row * WordsPerRow) + (column >> 6)] |= 1UL << column;

    [MethodImpl(Hot.Inline)]
    public ulong Word(int row, int word) => _bits[(row * WordsPerRow) + word];
}
