namespace GotEval.Solvers.Tests;

/// <summary>The thin path is called by itself here, since the default solver would hide its failures behind the general one.</summary>
public sealed class ThinPathTests
{
    private static readonly int Cases = OptimalityTests.Cases * Families.Lambdas.Count;

    /// <summary>Where the thin path may leave a feasible problem to the general one: at the limits of doubles, or of feasibility.</summary>
    private static readonly string[] Delicate =
    [
        "forbidden lanes",
        "sparse lanes",
        "barely feasible or not",
        "squared kilometres at scale 1",
        "any cost scale",
        "one huge cost",
    ];

    private readonly ThinSolver _thin = new(new ResultArrays());
    private readonly MirrorDescentSolver _general = new(new ResultArrays());

    public static TheoryData<string> FamilyNames => [.. Families.Names];

    [Theory]
    [MemberData(nameof(FamilyNames))]
    public void It_is_optimal_and_agrees_with_the_general_path_on_small_problems(string family) =>
        AuditAll(
            family,
            Cases,
            audit => audit.OptimalityFaults(Objective.Gini),
            seed => seed % 3 == 0 ? Families.Make(family, seed, maxSize: 12) : Families.MakeThin(family, seed, maxSize: 24)
        );

    [Theory]
    [MemberData(nameof(FamilyNames))]
    public void It_is_optimal_and_agrees_with_the_general_path_on_larger_problems(string family) =>
        AuditAll(family, Cases / 12, audit => audit.PlanFaults(Objective.Gini), seed => Families.MakeThin(family, seed, maxSize: 120));

    [Theory]
    [InlineData(0.001)]
    [InlineData(50)]
    [InlineData(1e9)]
    public void The_default_solver_takes_it_for_a_few_sales_among_many_locales(double lambda)
    {
        var problem = FewSales(lambda);

        var solution = TransportSolvers.Create().Solve(problem);

        Assert.Equal(Fingerprint.Of(_thin.TrySolve(problem, null, default)!), Fingerprint.Of(solution));
        Assert.Empty(new Audit(problem, solution).PlanFaults(Objective.Gini));
        Assert.Empty(Differences(problem, solution, _general.Solve(problem, null, default)));
    }

    [Fact]
    public void On_either_path_a_locale_that_goes_whole_has_its_own_share_to_the_bit()
    {
        var problem = FewSales(lambda: 50);
        foreach (var solution in new[] { _thin.TrySolve(problem, null, default)!, _general.Solve(problem, null, default) })
        {
            Assert.InRange(OnlyLanes(solution.Plan).Count(), problem.Costs.Rows * 9 / 10, problem.Costs.Rows);
            Assert.Empty(RoundedRows(problem, solution.Plan));
        }
    }

    [Fact]
    public void With_sales_in_one_locale_everything_goes_there()
    {
        var problem = new TransportProblem(CostMatrix.Euclidean([0, 4, 12, 20], [0, 0, 0, 0]), [1, 2, 0, 1], [0, 7, 0, 0]);

        var solution = _thin.TrySolve(problem, null, default)!;

        Assert.Equal((5, 5, 0, 0), (solution.Distance, solution.Emd, solution.MarginalError, solution.Iterations));
        Assert.Equal([0, 1, 3], solution.Plan.From);
        Assert.Equal([1, 1, 1], solution.Plan.To);
        Assert.Equal([0.25, 0.5, 0.25], solution.Plan.Share);
    }

    [Fact]
    public void Too_few_iterations_give_a_feasible_plan_that_is_not_called_optimal()
    {
        var (problem, options) = (FewSales(lambda: 0.5), new SolverOptions { MaxIterations = 1 });

        var solution = TransportSolvers.Create().Solve(problem, options);

        Assert.Null(_thin.TrySolve(problem, options, default));
        Assert.Equal((SolveStatus.NotConverged, 1), (solution.Status, solution.Iterations));
        Assert.InRange(solution.MarginalError, 0, 1e-13);
        Assert.Empty(new Audit(problem, solution).ReportFaults(Objective.Gini));
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e30)]
    public void An_extreme_lambda_is_proved_by_one_path_or_the_other(double lambda)
    {
        var problem = FewSales(lambda);

        var solution = TransportSolvers.Create().Solve(problem);

        Assert.Empty(Differences(problem, solution, _general.Solve(problem, null, default)));
        Assert.Equal(SolveStatus.Optimal, solution.Status);
    }

    [Fact]
    public void A_result_depends_on_no_earlier_solve_whether_that_ended_or_was_cancelled()
    {
        foreach (var (seed, family) in Families.Names.Index())
        {
            var problem = Families.MakeThin(family, seed, maxSize: 200);
            Assert.Equal(FingerprintBy(new ThinSolver(new ResultArrays())), FingerprintBy(_thin));
            Assert.Throws<OperationCanceledException>(() => _thin.TrySolve(Spike(), null, new CancellationToken(canceled: true)));

            string? FingerprintBy(ThinSolver solver) =>
                solver.TrySolve(problem, null, default) is { } solution ? Fingerprint.Of(solution) : null;
        }

        static TransportProblem Spike() => Families.MakeThin("ordinary", seed: 4, maxSize: 60);
    }

    private static TransportProblem FewSales(double lambda)
    {
        var draw = new Draw(seed: 5, minSize: 400, maxSize: 400);
        double[] sales = [.. Enumerable.Range(0, draw.Size).Select(locale => locale % 80 == 7 ? 1 + (locale % 3) : 0)];
        return new TransportProblem(draw.Sphere(), draw.Masses(), sales, lambda);
    }

    private static IEnumerable<int> OnlyLanes(TransportPlan plan) =>
        Enumerable.Range(0, plan.Count).GroupBy(lane => plan.From[lane]).Where(lanes => lanes.Count() == 1).Select(lanes => lanes.First());

    private static IEnumerable<string> RoundedRows(TransportProblem problem, TransportPlan plan) =>
        from lane in OnlyLanes(plan)
        where plan.Share[lane] != problem.Source[plan.From[lane]]
        select $"row {plan.From[lane]} goes whole with another share";

    private static IEnumerable<string> Differences(TransportProblem problem, Solution thin, Solution general) =>
        from figure in new[]
        {
            (Name: "got", Thin: thin.Distance, General: general.Distance),
            (Name: "emd", Thin: thin.Emd, General: general.Emd),
        }
        where !(Math.Abs(figure.Thin - figure.General) <= Audit.Allowed(problem, general.Emd))
        select $"{figure.Name} {figure.Thin} is not the general path's {figure.General}";

    private static IEnumerable<string> Faults(TransportProblem problem, Solution thin, Solution general) =>
        [.. Differences(problem, thin, general), .. problem.TargetSupport <= problem.SourceSupport ? RoundedRows(problem, thin.Plan) : []];

    private void AuditAll(string family, int cases, Func<Audit, IEnumerable<string>> check, Func<int, TransportProblem> make)
    {
        var (faults, declined) = (new List<string>(), new List<int>());
        for (var seed = 0; seed < cases; seed++)
        {
            var problem = make(seed);
            var general = _general.Solve(problem, null, default);
            if (_thin.TrySolve(problem, null, default) is { } thin)
            {
                faults.AddRange(
                    check(new Audit(problem, thin)).Concat(Faults(problem, thin, general)).Select(fault => $"seed {seed}: {fault}")
                );
            }
            else if (general.Status != SolveStatus.Infeasible)
            {
                declined.Add(seed);
            }
        }

        Assert.Empty(faults.Take(5));
        Assert.True(declined.Count <= (Delicate.Contains(family) ? cases / 7 : 0), $"Declined seeds {string.Join(", ", declined)}.");
    }
}
