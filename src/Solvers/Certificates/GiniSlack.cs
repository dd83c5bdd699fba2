using System.Numerics;
using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// The Gini objective's duality gap, lane by lane. With z = (u + v − M)/γ, a lane that carries P adds
/// γ[(P − max(0, z))²/2 + P·max(0, −z)], which is zero exactly when P = max(0, z).
/// </summary>
internal sealed class GiniSlack
{
    private readonly LaneSet _listed = new();

    /// <summary>One lane's term, divided by γ.</summary>
    [MethodImpl(Hot.Inline)]
    public static double OfLane(double share, double wanted)
    {
        var (carried, positive) = (double.MaxNative(share, 0), double.MaxNative(wanted, 0));
        return ((carried - positive) * (carried - positive) / 2) + (carried * (positive - wanted));
    }

    /// <summary>The sum over the listed lanes, and ‖P‖². It is the sum over all lanes when pricing has shown z ≤ 0 on the rest.</summary>
    [MethodImpl(Hot.Loop)]
    public static (double Slack, double SquaredNorm) OfListed(LaneList lanes, Buffer<double> potentials, double curvature)
    {
        var (from, to, costs, shares) = (lanes.From, lanes.To, lanes.Costs, lanes.Shares);
        var (total, squaredNorm, inverse) = (0.0, 0.0, 1 / curvature);
        for (var lane = 0; lane < lanes.Count; lane++)
        {
            var share = double.MaxNative(shares[lane], 0);
            total += OfLane(share, (potentials[to[lane]] - potentials[from[lane]] - costs[lane]) * inverse);
            squaredNorm += share * share;
        }

        return (total * curvature, squaredNorm);
    }

    /// <summary>
    /// The sum over every lane of the table, and ‖P‖². With <paramref name="listOpen"/>, unlisted lanes with z ≥ 0 join the list, empty.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public (double Slack, double SquaredNorm) OfAll(
        SubTable table,
        LaneList lanes,
        Buffer<double> potentials,
        double curvature,
        bool listOpen = false
    )
    {
        var (slack, squaredNorm) = OfListed(lanes, potentials, curvature);
        _listed.Reset(table, lanes);
        table.Steps?.Update(ref potentials[table.Rows]);
        for (var row = 0; row < table.Rows; row++)
        {
            var marks = table.Steps?.AtMost(row, ref potentials[table.Rows], -potentials[row]);
            for (var word = 0; word < _listed.WordsPerRow; word++)
            {
                var open = marks?[word]
                    ?? RowScan.AtMost(ref table.Row(row), ref potentials[table.Rows], word * 64, table.Columns, -potentials[row]);
                for (open &= ~_listed.Word(row, word); open != 0; open &= open - 1)
                {
                    var column = table.Rows + (word * 64) + BitOperations.TrailingZeroCount(open);
                    var surplus = potentials[column] - potentials[row] - table.Cost(row, column);
                    slack += surplus * (surplus / curvature) / 2;
                    if (listOpen)
                    {
                        lanes.Add(row, column, table.Cost(row, column), 0);
                    }
                }
            }
        }

        return (slack, squaredNorm);
    }
}
