using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>The simplex's pivot rule for a table over steps of time.</summary>
/// <remarks>
/// Every pivot outdates the envelope by which rows are priced, so one envelope serves a block of rows, whose best lanes then enter in
/// turn. Pricing still costs more than pivoting. So each row remembers its last few best lanes, and between two rounds over the table
/// the simplex makes do with those.
/// </remarks>
internal sealed class StepPivoting
{
    /// <summary>An envelope costs as much as one row for each step, so it is then an eighth of the pricing.</summary>
    private const int RowsPerStep = 8;

    /// <summary>
    /// The lanes that a row remembers, the rows priced together from memory, and the rounds of that between two over the table.
    /// </summary>
    private const int Remembered = 8,
        RowsPerBlock = 256,
        Rounds = 2;

    private SubTable _table = null!;
    private SpanningTree _tree = null!;
    private Buffer<Lane> _block;
    private Buffer<Lane> _memory;
    private Buffer<int> _found;
    private double _scale;
    private long _left;

    private double Noise => -NetworkSimplex.RelativeNoise * _scale;

    /// <summary>Forgets the lanes of the last problem.</summary>
    public void Start(SubTable table, SpanningTree tree)
    {
        (_table, _tree) = (table, tree);
        _memory.Reserve(table.Rows * Remembered);
        _found.Reset(table.Rows);
        _block.Reserve(Math.Max(RowsPerBlock, RowsPerStep * table.Steps!.Costs.Steps));
    }

    /// <summary>Pivots until a whole round over the table finds no lane, or the pivots allowed are spent.</summary>
    [MethodImpl(Hot.Loop)]
    public (long Pivots, bool Finished) Run(ref double scale, long allowed, CancellationToken cancellationToken)
    {
        (_scale, _left) = (scale, allowed);
        var finished = false;
        for (var round = 0; !finished && (_left > 0 || round == 0); round++)
        {
            var overTable = round % (Rounds + 1) == 0;
            finished = !TryRound(overTable, cancellationToken) && overTable;
        }

        scale = _scale;
        return (allowed - _left, finished);
    }

    /// <returns>Whether any lane would improve the plan.</returns>
    [MethodImpl(Hot.Loop)]
    private bool TryRound(bool overTable, CancellationToken cancellationToken)
    {
        var (pi, any) = (_tree.Potentials, false);
        for (var row = 0; row < _table.Rows; )
        {
            cancellationToken.ThrowIfCancellationRequested();
            var count = overTable ? PriceTable(pi, ref row) : PriceMemory(pi, ref row);
            while (TakeBest(pi, ref count) is var (lane, reducedCost))
            {
                if (_left == 0)
                {
                    return true;
                }

                _tree.Pivot(lane.Row, lane.Column, lane.Cost, reducedCost);
                (_scale, _left, any) = (double.MaxNative(_scale, -reducedCost), _left - 1, true);
            }
        }

        return any;
    }

    /// <summary>Lists the best lane of each row of the next block that has a good one, and returns how many those are.</summary>
    [MethodImpl(Hot.Loop)]
    private int PriceTable(Buffer<double> pi, ref int row)
    {
        var (prices, rows, limit) = (_table.Steps!, _table.Rows, Noise);
        var (step, end, count) = (prices.StepOf(row), Math.Min(rows, row + (RowsPerStep * prices.Costs.Steps)), 0);
        prices.UpdateStep(step, ref pi[rows]);
        for (; row < end && prices.StepOf(row) == step; row++)
        {
            if (prices.Least(row) is var least && least + pi[row] < limit)
            {
                var column = rows + prices.IndexOf(row, ref pi[rows], least);
                Remember(_block[count++] = new Lane(row, column, _table.Cost(row, column)));
            }
        }

        return count;
    }

    /// <summary>The same among the lanes that the rows remember.</summary>
    [MethodImpl(Hot.Loop)]
    private int PriceMemory(Buffer<double> pi, ref int row)
    {
        var (memory, found, count, noise) = (_memory, _found, 0, Noise);
        for (var end = Math.Min(_table.Rows, row + RowsPerBlock); row < end; row++)
        {
            var (best, limit) = (-1, noise - pi[row]);
            for (int slot = row * Remembered, last = slot + Math.Min(found[row], Remembered); slot < last; slot++)
            {
                var price = memory[slot].Cost - pi[memory[slot].Column];
                (best, limit) = price < limit ? (slot, price) : (best, limit);
            }

            if (best >= 0)
            {
                _block[count++] = memory[best];
            }
        }

        return count;
    }

    [MethodImpl(Hot.Inline)]
    private void Remember(Lane lane)
    {
        var first = lane.Row * Remembered;
        foreach (ref var known in _memory.Slice(first, Math.Min(_found[lane.Row], Remembered)))
        {
            if (known.Column == lane.Column)
            {
                return;
            }
        }

        _memory[first + (_found[lane.Row]++ % Remembered)] = lane;
    }

    /// <summary>Removes the listed lane of least reduced cost, if that improves the plan.</summary>
    [MethodImpl(Hot.Inline)]
    private (Lane Lane, double ReducedCost)? TakeBest(Buffer<double> pi, ref int count)
    {
        var (lanes, best, limit) = (_block, -1, Noise);
        for (var index = 0; index < count; index++)
        {
            var reducedCost = lanes[index].Cost - pi[lanes[index].Column] + pi[lanes[index].Row];
            (best, limit) = reducedCost < limit ? (index, reducedCost) : (best, limit);
        }

        if (best < 0)
        {
            return null;
        }

        var taken = lanes[best];
        lanes[best] = lanes[--count];
        return (taken, limit);
    }

    private readonly record struct Lane(int Row, int Column, double Cost);
}
