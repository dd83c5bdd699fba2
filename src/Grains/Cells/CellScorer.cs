using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Solvers;

namespace GotEval.Grains.Cells;

/// <summary>Scores one cell after another on one thread, reusing its solvers' workspaces.</summary>
internal sealed class CellScorer(Func<string, ITransportSolver> createSolver)
{
    private const int Attempts = 3;
    private const string ExactSolver = "exact";

    private readonly Dictionary<string, ITransportSolver> _solvers = [];
    private readonly CellDemand _demand = new();

    /// <summary>Throws only on cancellation: a cell whose solver keeps throwing is <see cref="CellStatus.Failed"/>.</summary>
    public (CellScore Score, PackedPlan Plan) Score(Cell cell, CancellationToken cancellationToken)
    {
        var basics = _demand.Load(cell.Key, cell.Forecast, cell.Actuals, cell.Costs.Matrix.Rows);
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return Solve(basics, cell, cancellationToken);
            }
            catch (Exception error)
            {
                // A solver that threw may have left its workspace in any state.
                _solvers.Clear();
                cancellationToken.ThrowIfCancellationRequested();
                if (attempt == Attempts)
                {
                    return (basics with { Status = CellStatus.Failed, Reason = error.Message }, default);
                }
            }
        }
    }

    private (CellScore Score, PackedPlan Plan) Solve(CellScore score, Cell cell, CancellationToken cancellationToken)
    {
        var settings = cell.Settings;
        if (settings.ChargesVolume && score.Status != CellStatus.NoActuals)
        {
            score = score with { TotalCost = TotalCost.Of(_demand, cell.Costs, settings, SolverNamed(ExactSolver), cancellationToken) };
        }

        if (score.Status != CellStatus.Scored)
        {
            return (score, default);
        }

        var solution = SolveAgainst(_demand.Actual, cell, cancellationToken);
        if (solution.Status == SolveStatus.Infeasible)
        {
            return (score with { Status = CellStatus.Infeasible }, default);
        }

        var objective = SolverNamed(settings.Solver).Objective;
        var proved = solution.Status == SolveStatus.Optimal;
        score = score with
        {
            Status = proved ? CellStatus.Scored : CellStatus.NotConverged,
            Got = objective == Objective.Gini ? solution.Distance : null,
            Sinkhorn = objective == Objective.Entropy ? solution.Distance : null,
            Emd = solution.Emd,
            Gap = solution.Gap,
            MarginalError = solution.MarginalError,
            GotFloor =
                proved && settings.NoiseDraws > 0
                    ? NoiseFloor.Of(cell.Key, _demand, settings.NoiseDraws, drawn => SolveAgainst(drawn, cell, cancellationToken))
                    : null,
        };
        return (score, PackedPlan.Of(solution.Plan));
    }

    private Solution SolveAgainst(ReadOnlySpan<double> actual, Cell cell, CancellationToken cancellationToken) =>
        SolverNamed(cell.Settings.Solver)
            .Solve(
                new TransportProblem(cell.Costs.Matrix, _demand.Forecast, actual, cell.Settings.Lambda, cell.Settings.CostScale),
                new SolverOptions { Tolerance = cell.Settings.Tolerance, MaxIterations = cell.Settings.MaxIterations },
                cancellationToken
            );

    private ITransportSolver SolverNamed(string name) =>
        _solvers.TryGetValue(name, out var solver) ? solver : _solvers[name] = createSolver(name);
}

/// <summary>All that is needed to score one cell.</summary>
internal readonly record struct Cell(CellKey Key, LocaleValues Forecast, LocaleValues? Actuals, RunCosts Costs, ScoreSettings Settings);
