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

    /// <summary>Pricing this many lanes costs about as much as a pivot, and pricing more saves few pivots.</summary>
    private const int LanesPerPivot = 1300;

    private readonly StepPivoting _overSteps = new();
    private Buffer<double> _prices;

    public SubTable Table { get; } = new();

    public SpanningTree Tree { get; } = new();

    /// <summary>The size of the largest potential, once <see cref="Optimise"/> has returned.</summary>
    public double LargestPotential { get; private set; }

    /// <summary>Far more pivots than any problem has needed. The limit only makes sure that a solve ends.</summary>
    public static long PivotLimit(int nodes) => 10_000L * nodes;

    /// <summary>Pivots until no lane improves the plan, or until the budget of pivots is spent, and says which.</summary>
    [MethodImpl(Hot.Loop)]
    public bool Optimise(ref long pivotsLeft, CancellationToken cancellationToken)
    {
        LargestPotential = Tree.RefreshPotentials();
        if (Table.Steps is not null)
        {
            _overSteps.Start(Table, Tree);
        }

        for (var row = 0; ; )
        {
            var (scale, allowed) = (LargestPotential, Math.Min(pivotsLeft, 4L * Table.Nodes));
            var (pivots, finished) = Table.Steps is null
                ? PivotInRounds(ref row, ref scale, allowed, cancellationToken)
                : _overSteps.Run(ref scale, allowed, cancellationToken);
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

    [MethodImpl(Hot.Inline)]
    private static void KeepBest(double reducedCost, int row, ref double best, ref int bestRow)
    {
        bestRow ^= (bestRow ^ row) & -(reducedCost < best ? 1 : 0);
        best = double.MinNative(reducedCost, best);
    }

    [MethodImpl(Hot.Loop)]
    private (long Pivots, bool Finished) PivotInRounds(ref int row, ref double scale, long allowed, CancellationToken cancellationToken)
    {
        var (rows, columns, pi) = (Table.Rows, Table.Columns, Tree.Potentials);
        var pairs = Math.Clamp(LanesPerPivot / (2 * (columns + 1)), 1, 4);
        _prices.Reserve(rows);
        var price = _prices;
        var pivots = 0L;
        for (var cleanRows = 0; cleanRows < rows; )
        {
            cancellationToken.ThrowIfCancellationRequested();
            var (best, bestRow) = (-RelativeNoise * scale, -1);
            for (var pair = 0; pair < pairs; pair++)
            {
                var second = row + 1 == rows ? 0 : row + 1;
                (price[row], price[second]) = RowScan.Least(ref Table.Row(row), ref Table.Row(second), ref pi[rows], columns);
                KeepBest(price[row] + pi[row], row, ref best, ref bestRow);
                KeepBest(price[second] + pi[second], second, ref best, ref bestRow);
                row = second + 1 == rows ? 0 : second + 1;
            }

            if (bestRow < 0)
            {
                cleanRows += 2 * pairs;
                continue;
            }

            if (pivots == allowed)
            {
                return (pivots, false);
            }

            var column = rows + RowScan.IndexOf(ref Table.Row(bestRow), ref pi[rows], columns, price[bestRow]);
            Tree.Pivot(bestRow, column, Table.Cost(bestRow, column), best);
            scale = double.MaxNative(scale, -best);
            cleanRows = 0;
            pivots++;
        }

        return (pivots, true);
    }
}
