using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>One bit for each lane of a <see cref="SubTable"/>, in words that match those of <see cref="RowScan.AtMost"/>.</summary>
internal sealed class LaneSet
{
    private Buffer<ulong> bits;
    private int rows;

    public int WordsPerRow { get; private set; }

    /// <summary>Makes this the set of the listed lanes.</summary>
    [MethodImpl(Hot.Loop)]
    public void Reset(SubTable table, LaneList lanes)
    {
        (rows, WordsPerRow) = (table.Rows, (table.Columns + 63) / 64);
        bits.Reset(rows * WordsPerRow);
        for (var lane = 0; lane < lanes.Count; lane++)
        {
            Add(lanes.From[lane], lanes.To[lane] - rows);
        }
    }

    [MethodImpl(Hot.Inline)]
    public void Add(int row, int column) => bits[(row * WordsPerRow) + (column >> 6)] |= 1UL << column;

    [MethodImpl(Hot.Inline)]
    public ulong Word(int row, int word) => bits[(row * WordsPerRow) + word];
}
