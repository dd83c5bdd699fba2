using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// The primal network simplex on one <see cref="SubTable"/>. It prices a few whole rows at a time,
/// which vectors make cheaper than keeping a list of candidates, and pivots on the best lane among them.
/// </summary>
internal sealed class NetworkSimplex
{
    /// <summary>Reduced costs within this fraction of the largest potential are rounding, and count as zero.</summary>
    public const double RelativeNoise = 1.0 / (1L << 45);

    private Buffer<long> unmet;

    public SubTable Table { get; } = new();

    public SpanningTree Tree { get; } = new();

    /// <summary>The size of the largest potential, once <see cref="Optimise"/> has returned.</summary>
    public double LargestPotential { get; private set; }

    /// <summary>
    /// Starts from the plan in which each row in turn fills its cheapest open columns.
    /// What forbidden lanes leave over travels through the root, at a cost above that of any real path.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void StartGreedily(double largestCost)
    {
        Tree.Clear(Table);
        var (rows, columns, root) = (Table.Rows, Table.Columns, Tree.Root);
        var open = Tree.Potentials;
        unmet.Reserve(root);
        for (var column = rows; column < root; column++)
        {
            unmet[column] = Table.Masses[column];
            open[column] = unmet[column] > 0 ? 0 : double.NegativeInfinity;
        }

        for (var row = 0; row < rows; row++)
        {
            ref var costs = ref Table.Row(row);
            for (var left = Table.Masses[row]; ;)
            {
                var cost = left == 0 ? double.PositiveInfinity : RowScan.Least(ref costs, ref open[rows], columns);
                if (cost == double.PositiveInfinity)
                {
                    Tree.Hang(row, root, left, 0);
                    break;
                }

                var column = rows + RowScan.IndexOf(ref costs, ref open[rows], columns, cost);
                if (unmet[column] > left)
                {
                    unmet[column] -= left;
                    Tree.Hang(row, column, left, cost);
                    break;
                }

                Tree.Hang(column, row, unmet[column], cost);
                left -= unmet[column];
                (unmet[column], open[column]) = (0, double.NegativeInfinity);
            }
        }

        for (var column = rows; column < root; column++)
        {
            if (unmet[column] > 0)
            {
                Tree.Hang(column, root, unmet[column], largestCost > 0 ? largestCost * root : 1);
            }
        }

        Tree.Close();
    }

    /// <summary>Pivots until no lane improves the plan, or until the budget of pivots is spent, and says which.</summary>
    [MethodImpl(Hot.Loop)]
    public bool Optimise(ref long pivotsLeft, CancellationToken cancellationToken)
    {
        LargestPotential = Tree.RefreshPotentials();
        for (var row = 0; ;)
        {
            var (scale, allowed) = (LargestPotential, Math.Min(pivotsLeft, 4L * Table.Nodes));
            var (pivots, finished) = PivotInRounds(ref row, ref scale, allowed, cancellationToken);
            pivotsLeft -= pivots;
            if (pivots > 0)
            {
                LargestPotential = Tree.RefreshPotentials();
            }

            // Large potentials, now gone, may have hidden small improvements in their rounding.
            if (finished && scale <= 4 * LargestPotential)
            {
                return true;
            }

            if (!finished && pivotsLeft == 0)
            {
                return false;
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private (long Pivots, bool Finished) PivotInRounds(ref int row, ref double scale, long allowed, CancellationToken cancellationToken)
    {
        var (rows, columns, pi) = (Table.Rows, Table.Columns, Tree.Potentials);
        var block = 2;
        var pivots = 0L;
        for (var cleanRows = 0; cleanRows < rows;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var (best, bestRow, bestPrice) = (-RelativeNoise * scale, -1, 0.0);
            for (var scanned = 0; scanned < block; scanned++)
            {
                var price = RowScan.Least(ref Table.Row(row), ref pi[rows], columns);
                if (price + pi[row] < best)
                {
                    (best, bestRow, bestPrice) = (price + pi[row], row, price);
                }

                row = row + 1 == rows ? 0 : row + 1;
            }

            if (bestRow < 0)
            {
                cleanRows += block;
                continue;
            }

            if (pivots == allowed)
            {
                return (pivots, false);
            }

            var column = rows + RowScan.IndexOf(ref Table.Row(bestRow), ref pi[rows], columns, bestPrice);
            Tree.Pivot(bestRow, column, Table.Cost(bestRow, column), best);
            scale = double.MaxNative(scale, -best);
            cleanRows = 0;
            pivots++;
        }

        return (pivots, true);
    }
}
