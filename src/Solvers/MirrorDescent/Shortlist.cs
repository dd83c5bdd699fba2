using System.Numerics;
using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// The candidate lanes, and the pass over the whole table that adds to them. The pass that finds no open lane is the certificate.
/// A lane's share is x[row] − x[column] − R/γ, with R its reduced cost in the linear program.
/// Every term is then of the size of a share, however small γ is beside the costs.
/// </summary>
internal sealed class Shortlist
{
    private readonly LaneSet _listed = new();
    private Buffer<double> _reaches;
    private Buffer<int> _hits;
    private Buffer<double> _hitShares;
    private Buffer<double> _ranked;
    private SubTable _table = null!;
    private Buffer<double> _linearPotentials;
    private double _curvature;
    private double _inverseCurvature;
    private double _noise;

    public LaneList Lanes { get; } = new();

    /// <summary>Whether the last pass left out lanes because of its quota.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>Starts with the linear program's plan, so that the candidates always hold a feasible one.</summary>
    [MethodImpl(Hot.Loop)]
    public void Start(LinearProgram linear, double gamma)
    {
        (_table, _linearPotentials, _curvature) = (linear.Table, linear.Tree.Potentials, gamma);
        _inverseCurvature = 1 / gamma;
        _noise = NetworkSimplex.RelativeNoise * linear.LargestPotential;
        _reaches.Reset(RowScan.Padded(_table.Columns));
        _hits.Reserve(_table.Columns);
        _hitShares.Reserve(_table.Columns);
        _ranked.Reserve(_table.Columns);
        linear.Tree.CopyPlanTo(Lanes);
        Lanes.Shares.First(Lanes.Count).Clear();
        _listed.Reset(_table, Lanes);
    }

    /// <summary>
    /// The sum of <see cref="GiniSlack"/> for costs whose near ties are made exact. Where γ is below the costs' rounding,
    /// the sum for the costs as given is only that rounding, magnified.
    /// </summary>
    public double SlackWithTies(Buffer<double> potentials)
    {
        var total = 0.0;
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            var (row, column) = (Lanes.From[lane], Lanes.To[lane]);
            total += GiniSlack.OfLane(Lanes.Shares[lane], potentials[row] - potentials[column] - Penalty(row, column, Lanes.Costs[lane]));
        }

        return total * _curvature;
    }

    /// <summary>
    /// Adds up to <paramref name="quota"/> lanes to each row: those nearest to opening, among the ones that would open if
    /// both ends' potentials moved by <paramref name="margin"/> times their mass. Returns the largest share among all these.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public double Extend(Buffer<double> potentials, double margin, int quota, CancellationToken cancellationToken)
    {
        var (rows, columns) = (_table.Rows, _table.Columns);
        var (reach, pi, words) = (_reaches, _linearPotentials, _listed.WordsPerRow);
        for (var column = rows; column < rows + columns; column++)
        {
            reach[column - rows] = pi[column] + (_curvature * ((margin * _table.Share(column)) - potentials[column]));
        }

        var largest = double.NegativeInfinity;
        WasCutShort = false;
        var steps = _table.Steps;
        steps?.Update(ref reach[0]);
        for (var row = 0; row < rows; row++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            ref var costs = ref steps is null ? ref _table.Row(row) : ref Unsafe.NullRef<double>();
            var limit = (_curvature * (potentials[row] + (margin * _table.Share(row)))) - pi[row] + (2 * _noise);
            var (count, marks) = (0, steps is null ? default : steps.AtMost(row, ref reach[0], limit));
            for (var word = 0; word < words; word++)
            {
                var found = steps is null ? RowScan.AtMost(ref costs, ref reach[0], word * 64, columns, limit) : marks[word];
                for (found &= ~_listed.Word(row, word); found != 0; found &= found - 1)
                {
                    var column = (word * 64) + BitOperations.TrailingZeroCount(found);
                    var share = potentials[row] - potentials[rows + column] - Penalty(row, rows + column, _table.Cost(row, rows + column));
                    (_hits[count], _hitShares[count]) = (column, share);
                    largest = double.MaxNative(largest, share);
                    count++;
                }
            }

            WasCutShort |= count > quota;
            var least = count > quota ? Threshold(count, quota) : double.NegativeInfinity;
            for (int hit = 0, ties = quota; hit < count; hit++)
            {
                if (_hitShares[hit] > least || (_hitShares[hit] == least && ties-- > 0))
                {
                    Lanes.Add(row, rows + _hits[hit], _table.Cost(row, rows + _hits[hit]), _hitShares[hit]);
                    _listed.Add(row, _hits[hit]);
                }
            }
        }

        return largest;
    }

    /// <summary>R/γ, where a reduced cost within rounding of zero is a tie.</summary>
    [MethodImpl(Hot.Inline)]
    private double Penalty(int row, int column, double cost)
    {
        var reduced = cost - _linearPotentials[column] + _linearPotentials[row];
        return reduced * (reduced > _noise ? 1 : 0) * _inverseCurvature;
    }

    /// <summary>The share that ranks <paramref name="rank"/> from the top among the hits, by quickselect.</summary>
    [MethodImpl(Hot.Loop)]
    private double Threshold(int count, int rank)
    {
        var values = _ranked;
        _hitShares.First(count).CopyTo(values.First(count));
        while (true)
        {
            var pivot = values[count / 2];
            var (above, below) = (0, 0);
            foreach (var value in values.First(count))
            {
                above += value > pivot ? 1 : 0;
                below += value < pivot ? 1 : 0;
            }

            if (rank > above && rank <= count - below)
            {
                return pivot;
            }

            var (side, kept) = (rank <= above ? 1.0 : -1.0, 0);
            foreach (var value in values.First(count))
            {
                values[kept] = value;
                kept += side * value > side * pivot ? 1 : 0;
            }

            rank -= side > 0 ? 0 : count - below;
            count = kept;
        }
    }
}
