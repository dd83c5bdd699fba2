using System.Globalization;

namespace GotEval.Solvers;

/// <summary>
/// What the paper's methods share. A subclass improves <see cref="Lanes"/> and <see cref="Potentials"/> until they are accepted.
/// This class drops locales with no mass, finds the earth mover's distance, rounds the last plan to feasibility and certifies it.
/// </summary>
internal abstract class IterativeSolver(string name, int maxLocales, int defaultMaxIterations) : ITransportSolver
{
    private readonly LinearProgram _linear = new();
    private readonly PlanRounding _rounding = new();
    private readonly GiniSlack _giniSlack = new();
    private readonly SolutionWriter _writer = new(new ResultArrays());
    private Buffer<double> _potentials;
    private Accuracy _accuracy;

    public string Name => name;

    public virtual Objective Objective => Objective.Gini;

    protected TransportProblem Problem { get; private set; } = null!;

    /// <summary>The locales that have mass. Together they have a feasible plan.</summary>
    protected SubTable Table { get; } = new();

    /// <summary>The current plan, which starts empty.</summary>
    protected LaneList Lanes { get; } = new();

    /// <summary>−u for each row and then v for each column, in cost units. They start at zero.</summary>
    protected Buffer<double> Potentials => _potentials;

    /// <inheritdoc cref="Outcome.IdleMargin"/>
    protected virtual double IdleMargin => 0;

    public Solution Solve(TransportProblem problem, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        if (Math.Max(problem.Costs.Rows, problem.Costs.Columns) > maxLocales)
        {
            throw new ArgumentException(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"The {name} solver takes at most {maxLocales:N0} locales. Use {TransportSolvers.Default} for more."
                ),
                nameof(problem)
            );
        }

        var status = _linear.Solve(problem, cancellationToken);
        if (status == SolveStatus.Infeasible)
        {
            return Solution.Infeasible;
        }

        (Problem, _accuracy) = (problem, new Accuracy(problem, options, _linear));
        Table.Select(problem.Costs, _linear.Masses, alwaysCopy: true);
        Lanes.Clear();
        _potentials.Reset(Table.Nodes + RowScan.WidestVector);
        var (converged, iterations) = Iterate(options?.MaxIterations ?? defaultMaxIterations, cancellationToken);

        _rounding.Round(problem.Costs, Table, Lanes, cancellationToken);
        var outcome = new Outcome(converged && status == SolveStatus.Optimal, iterations, _linear.Value, Slack(), IdleMargin);
        return _writer.Write(problem, Table, Lanes, _potentials, outcome);
    }

    protected abstract (bool Converged, int Iterations) Iterate(int maxIterations, CancellationToken cancellationToken);

    /// <inheritdoc cref="Outcome.Slack"/>
    protected virtual double Slack() => _giniSlack.OfAll(Table, Lanes, _potentials, Problem.Curvature).Slack;

    /// <summary>Whether the potentials prove the current plan's Gini distance to be within the tolerance.</summary>
    /// <param name="listOpen">Whether to list, with no share, the lanes that the potentials would open.</param>
    protected bool IsProved(bool listOpen = false)
    {
        var (slack, squaredNorm) = _giniSlack.OfAll(Table, Lanes, _potentials, Problem.Curvature, listOpen);
        return Accepts(_accuracy.GiniError(slack, squaredNorm), Lanes.MarginalError(Table));
    }

    /// <summary>Whether a plan with these errors is still within the tolerance after rounding.</summary>
    protected bool Accepts(double distanceError, double marginalError) =>
        _accuracy.Accepts(
            distanceError + (2 * Math.Max(0, marginalError - Accuracy.ShareRounding) * Problem.Costs.LargestFinite),
            marginalError
        );

    /// <summary>Starts from the plan that ignores costs: μᵢνⱼ on every allowed lane.</summary>
    protected void ListProductPlan()
    {
        for (var row = 0; row < Table.Rows; row++)
        {
            for (var column = Table.Rows; column < Table.Nodes; column++)
            {
                if (double.IsFinite(Table.Cost(row, column)))
                {
                    Lanes.Add(row, column, Table.Cost(row, column), Table.Share(row) * Table.Share(column));
                }
            }
        }
    }
}
