using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// The simplex's pivot rule for a table over steps of time. Every pivot outdates the envelope by which rows are priced, so one envelope
/// serves a block of rows, and their best lanes then enter in turn for as long as any still improves the plan.
/// </summary>
internal sealed class StepPivoting
{
    /// <summary>An envelope costs as much as one row for each step, so it is then an eighth of the pricing.</summary>
    private const int RowsPerStep = 8;

    private Buffer<Lane> _lanes;

    /// <summary>Goes round the rows from the given one, until a whole round finds no lane or the pivots allowed are spent.</summary>
    [MethodImpl(Hot.Loop)]
    public (long Pivots, bool Finished) Run(
        SubTable table,
        SpanningTree tree,
        ref int row,
        ref double scale,
        long allowed,
        CancellationToken cancellationToken
    )
    {
        var (pivots, pi) = (0L, tree.Potentials);
        for (var cleanRows = 0; cleanRows < table.Rows; )
        {
            cancellationToken.ThrowIfCancellationRequested();
            var (end, count) = PriceBlock(table, pi, row, -NetworkSimplex.RelativeNoise * scale);
            (cleanRows, row) = (cleanRows + end - row, end == table.Rows ? 0 : end);
            while (TakeBest(pi, ref count, -NetworkSimplex.RelativeNoise * scale) is var (lane, reducedCost))
            {
                if (pivots == allowed)
                {
                    return (pivots, false);
                }

                tree.Pivot(lane.Row, lane.Column, lane.Cost, reducedCost);
                (scale, cleanRows) = (double.MaxNative(scale, -reducedCost), 0);
                pivots++;
            }
        }

        return (pivots, true);
    }

    /// <summary>Lists the best lane of each row that has a good one, and says where the block ends.</summary>
    [MethodImpl(Hot.Loop)]
    private (int End, int Count) PriceBlock(SubTable table, Buffer<double> pi, int row, double limit)
    {
        var (prices, rows) = (table.Steps!, table.Rows);
        var (step, end, count) = (prices.StepOf(row), Math.Min(rows, row + (RowsPerStep * prices.Costs.Steps)), 0);
        _lanes.Reserve(end - row);
        prices.UpdateStep(step, ref pi[rows]);
        for (; row < end && prices.StepOf(row) == step; row++)
        {
            if (prices.Least(row) is var least && least + pi[row] < limit)
            {
                var column = rows + prices.IndexOf(row, ref pi[rows], least);
                _lanes[count++] = new Lane(row, column, table.Cost(row, column));
            }
        }

        return (row, count);
    }

    /// <summary>Removes the listed lane of least reduced cost, if that is below the limit.</summary>
    [MethodImpl(Hot.Inline)]
    private (Lane Lane, double ReducedCost)? TakeBest(Buffer<double> pi, ref int count, double limit)
    {
        var (lanes, best) = (_lanes, -1);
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
