using GotEval.Contracts;
using GotEval.Scoring.Demand;
using GotEval.Solvers;

namespace GotEval.Scoring.Measuring;

/// <summary>A cell with its solution, and the means to solve more problems like it.</summary>
internal sealed class SolvedCell(
    Func<string, ITransportSolver> solverNamed,
    CellDemand demand,
    RunCosts costs,
    ScoreSettings settings,
    CancellationToken cancellationToken
)
{
    private readonly SolverOptions _options = new() { Tolerance = settings.Tolerance, MaxIterations = settings.MaxIterations };
    private TransportProblem? _problem;

    public CellKey Key { get; private set; }

    public CellDemand Demand => demand;

    public RunCosts Costs => costs;

    public ScoreSettings Settings => settings;

    public CancellationToken Cancellation => cancellationToken;

    public CellStatus Status { get; private set; }

    /// <summary>Null when there is no plan. It is proved optimal only if the cell is <see cref="CellStatus.Scored"/>.</summary>
    public Solution? Solution { get; private set; }

    /// <summary>Null unless there is a plan over steps of time. It is taken at once, since the next solve overwrites the plan.</summary>
    public CostSplit? Split { get; private set; }

    /// <summary>Solves the demand as it is now loaded, if it needs that.</summary>
    public void Solve(CellKey key)
    {
        var solution = demand.Status == CellStatus.Scored ? SolveAgainst(demand.Actual) : null;
        Key = key;
        (Status, Solution) = solution?.Status switch
        {
            null => (demand.Status, null),
            SolveStatus.Infeasible => (CellStatus.Infeasible, null),
            SolveStatus.Optimal => (CellStatus.Scored, solution),
            _ => (CellStatus.NotConverged, solution),
        };
        Split = Solution is not null && _problem?.Costs.Steps is { } steps ? CostSplit.Of(Solution.Plan, steps) : null;
    }

    /// <summary>Solves the cell's forecast against any actuals, under the run's settings.</summary>
    /// <remarks>The plan of any solution, the cell's own too, lasts only until the next solve.</remarks>
    public Solution SolveAgainst(ReadOnlySpan<double> actual)
    {
        _problem?.Reload(demand.Forecast, actual);
        _problem ??= costs.ProblemOf(demand.Forecast, actual, settings);
        return SolverNamed(settings.Solver).Solve(_problem, _options, cancellationToken);
    }

    public ITransportSolver SolverNamed(string name) => solverNamed(name);
}
