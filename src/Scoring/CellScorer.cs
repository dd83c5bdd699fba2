using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Scoring.Demand;
using GotEval.Scoring.Measuring;
using GotEval.Solvers;

namespace GotEval.Scoring;

/// <summary>Scores one cell after another on one thread, reusing its solvers' workspaces.</summary>
internal sealed class CellScorer(Func<string, ITransportSolver> createSolver)
{
    private const int Attempts = 3;

    private readonly Dictionary<string, ITransportSolver> _solvers = [];
    private readonly CellDemand _demand = new();

    /// <summary>Throws only on cancellation: a cell whose solver keeps throwing is <see cref="CellStatus.Failed"/>.</summary>
    public (CellScore Score, PackedPlan Plan) Score(Cell cell, CancellationToken cancellationToken)
    {
        var measures = cell.Measures;
        var row = new double[measures.Stored.Length];
        var figures = new Figures(measures.Stored, row);
        var solved = new SolvedCell(SolverNamed, _demand, cell.Costs, measures.Settings, cancellationToken);
        _demand.Load(cell.Forecast, cell.Actuals, cell.Costs.Matrix.Rows, measures.Settings);
        measures.FromDemand(_demand, row);
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                solved.Solve(cell.Key);
                measures.FromSolver(solved, row);
                return (new CellScore(cell.Key, solved.Status) { Figures = figures }, solved.Solution?.Plan.Packed() ?? default);
            }
            catch (Exception error)
            {
                // A solver that threw may have left its workspace, and the row, in any state.
                _solvers.Clear();
                cancellationToken.ThrowIfCancellationRequested();
                measures.FromDemand(_demand, row);
                if (attempt == Attempts)
                {
                    return (new CellScore(cell.Key, CellStatus.Failed) { Figures = figures, Reason = error.Message }, default);
                }
            }
        }
    }

    private ITransportSolver SolverNamed(string name) =>
        _solvers.TryGetValue(name, out var solver) ? solver : _solvers[name] = createSolver(name);
}

/// <summary>All that is needed to score one cell.</summary>
internal readonly record struct Cell(CellKey Key, LocaleValues Forecast, LocaleValues? Actuals, RunCosts Costs, RunMeasures Measures);
