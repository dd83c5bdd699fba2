using System.Diagnostics;
using GotEval.Solvers;

namespace GotEval.Benchmarks;

/// <summary>One method's result on one problem.</summary>
/// <param name="Method">Its name.</param>
/// <param name="Cells">The cells that it finished within the cap.</param>
/// <param name="Seconds">Its mean time for those cells, or the cap when there are none.</param>
/// <param name="Error">Its worst relative error on those cells.</param>
/// <param name="Ratio">Its time over ours on the same cells: a lower bound when there are none.</param>
internal sealed record Standing(string Method, int Cells, double Seconds, double Error, double Ratio);

/// <summary>Our solver and POT on one problem at one λ.</summary>
internal sealed class Contest
{
    private const int MaxRounds = 7;

    private readonly ITransportSolver _solver = TransportSolvers.Create();
    private readonly Workload _workload;
    private readonly double _lambda;
    private readonly Solution[] _solutions;
    private readonly double _ourError;
    private double[] _ourSeconds;

    public Contest(Workload workload, double lambda)
    {
        (_workload, _lambda) = (workload, lambda);
        _solutions = [.. workload.Cells.Select(cell => _solver.Solve(workload.Problem(cell, lambda)))];
        if (_solutions.Any(solution => solution.Status != SolveStatus.Optimal))
        {
            throw new InvalidOperationException("The default solver did not prove every cell optimal.");
        }

        _ourError = _solutions.Max(ErrorBound);
        _ourSeconds = TimeOurs();
    }

    public double Lambda => _lambda;

    /// <summary>Our result. The error is the bound that the certificate proves, since nothing more exact exists to compare with.</summary>
    public Standing Ours => new(_solver.Name, _solutions.Length, _ourSeconds.Average(), _ourError, 1);

    /// <summary>Alternates rounds of the peer's and ours, so that both meet the same machine, and keeps each side's fastest.</summary>
    public Standing Against(PotPeer peer, string method, double cap)
    {
        Timing[] best = [];
        var (clock, budget) = (Stopwatch.StartNew(), method == "emd" ? cap : cap / 2);
        for (var round = 0; round == 0 || (round < MaxRounds && clock.Elapsed.TotalSeconds * (round + 1) / round < budget); round++)
        {
            var theirs = peer.Run(method, _lambda, cap);
            best = theirs.Length > best.Length || (theirs.Length == best.Length && Total(theirs) < Total(best)) ? theirs : best;
            _ourSeconds = new[] { _ourSeconds, TimeOurs() }.MinBy(seconds => seconds.Sum())!;
        }

        if (best.Length == 0)
        {
            return new Standing(method, 0, cap, double.NaN, cap / _ourSeconds[0]);
        }

        var error = best.Zip(_solutions, (theirs, ours) =>
                theirs.Distance * _workload.Costs.LargestFinite / (method == "emd" ? ours.Emd : ours.Distance)
            )
            .Max(ratio => Math.Abs(ratio - 1));
        return new Standing(method, best.Length, Total(best) / best.Length, error, Total(best) / _ourSeconds[..best.Length].Sum());

        static double Total(Timing[] timings) => timings.Sum(timing => timing.Seconds);
    }

    /// <summary>Times each cell from raw quantities to a certified solution.</summary>
    private double[] TimeOurs() =>
        [
            .. _workload.Cells.Select(cell =>
            {
                var start = Stopwatch.GetTimestamp();
                _solver.Solve(_workload.Problem(cell, _lambda));
                return (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
            }),
        ];

    /// <summary>The certificate's bound on the relative error, recomputed over every lane from the plan and the potentials.</summary>
    private double ErrorBound(Solution solution)
    {
        var (costs, plan, curvature) = (_workload.Costs, solution.Plan, 2 / _lambda);
        double[] u = solution.RowPotentials.ToArray(),
            v = solution.ColumnPotentials.ToArray();
        var (gap, squaredNorm, lane) = (0.0, 0.0, 0);
        for (var row = 0; row < costs.Rows; row++)
        {
            for (var column = 0; column < costs.Columns; column++)
            {
                var share = lane < plan.Count && plan.From[lane] == row && plan.To[lane] == column ? plan.Share[lane++] : 0;
                var wanted = (u[row] + v[column] - (costs[row, column] / costs.LargestFinite)) / curvature;
                var miss = share - Math.Max(wanted, 0);
                gap += curvature * ((miss * miss / 2) + (share * Math.Max(-wanted, 0)));
                squaredNorm += share * share;
            }
        }

        var bound = (2 * gap) + Math.Sqrt(2 * curvature * squaredNorm * gap) + (2 * solution.MarginalError * u.Concat(v).Max(Math.Abs));
        return bound * costs.LargestFinite / solution.Distance;
    }
}
