namespace GotEval.Solvers.Tests;

/// <summary>What every solver promises. A newly registered solver is tested here without a change.</summary>
public sealed class SolverContractTests
{
    public static TheoryData<string> Names => [.. TransportSolvers.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_solver_is_created_by_its_name(string name) => Assert.Equal(name, TransportSolvers.Create(name).Name);

    [Fact]
    public void An_unknown_name_is_refused_with_the_choices() =>
        Assert.Contains(
            "mirror-descent, entropic-mirror-descent",
            Assert.Throws<ArgumentException>(() => TransportSolvers.Create("simplex")).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [MemberData(nameof(Names))]
    public void A_solver_stopped_early_says_so_and_returns_a_feasible_plan_with_its_true_gap(string name)
    {
        var (solver, problem) = (TransportSolvers.Create(name), Ordinary());

        var solution = solver.Solve(problem, new SolverOptions { MaxIterations = 1 });

        Assert.Equal(SolveStatus.NotConverged, solution.Status);
        Assert.Equal(1, solution.Iterations);
        Assert.Equal(ShortestPaths.Solve(problem).Emd, solution.Emd, 1e-12);
        Assert.InRange(solution.MarginalError, 0, 1e-13);
        Assert.InRange(solution.Gap, 1e-7, double.MaxValue);
        Assert.Empty(new Audit(problem, solution).ReportFaults(solver.Objective));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_loose_tolerance_is_met_and_takes_no_longer(string name)
    {
        var (solver, problem) = (TransportSolvers.Create(name), Ordinary());

        var (tight, loose) = (solver.Solve(problem), solver.Solve(problem, new SolverOptions { Tolerance = 1e-2 }));

        Assert.Equal((SolveStatus.Optimal, SolveStatus.Optimal), (tight.Status, loose.Status));
        Assert.Equal(tight.Distance, loose.Distance, 1e-2 * tight.Distance);
        Assert.InRange(loose.Iterations, 1, name is "mirror-descent" or "exact" ? tight.Iterations : tight.Iterations - 1);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Forbidden_lanes_that_leave_no_plan_are_reported(string name)
    {
        var islands = CostMatrix.FromValues(2, 2, [0, double.PositiveInfinity, double.PositiveInfinity, 0]);
        var solver = TransportSolvers.Create(name);

        var solution = solver.Solve(new TransportProblem(islands, [1, 1], [1, 1 + 1e-12]));

        Assert.Equal((SolveStatus.Infeasible, double.NaN, 0), (solution.Status, solution.Distance, solution.Plan.Count));
        Assert.Equal(SolveStatus.Optimal, solver.Solve(new TransportProblem(islands, [0.1, 0.2], [1, 2])).Status);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_result_does_not_depend_on_earlier_solves(string name)
    {
        var (used, options) = (TransportSolvers.Create(name), new SolverOptions { MaxIterations = 40 });
        foreach (var (seed, family) in Families.Names.Index())
        {
            var problem = Families.Make(family, seed, maxSize: name == TransportSolvers.Default ? 300 : 20);
            Assert.Equal(
                Fingerprint.Of(TransportSolvers.Create(name).Solve(problem, options)),
                Fingerprint.Of(used.Solve(problem, options))
            );
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_solve_can_be_cancelled_midway_and_the_solver_used_again(string name)
    {
        var (solver, draw) = (TransportSolvers.Create(name), new Draw(seed: 2, minSize: 300, maxSize: 300));
        var slow = new TransportProblem(draw.Plane(), draw.Masses(), draw.Masses(), lambda: 0.1);
        using var cancellation = new CancellationTokenSource(TimeSpan.FromMilliseconds(20));

        Assert.Throws<OperationCanceledException>(SolveUntilCancelled);
        Assert.Equal(Fingerprint.Of(TransportSolvers.Create(name).Solve(Ordinary())), Fingerprint.Of(solver.Solve(Ordinary())));

        void SolveUntilCancelled()
        {
            for (var solves = 0; solves < 100_000; solves++)
            {
                solver.Solve(slow, null, cancellation.Token);
            }
        }
    }

    [Fact]
    public void A_dense_solver_refuses_a_table_above_its_limit()
    {
        var ones = Enumerable.Repeat(1.0, TransportSolvers.MaxLocales("qp") + 1).ToArray();
        var problem = new TransportProblem(CostMatrix.FromValues(1, ones.Length, ones), [1], ones);

        Assert.Contains(
            "at most 1,000 locales",
            Assert.Throws<ArgumentException>(() => TransportSolvers.Create("qp").Solve(problem)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_default_solver_allocates_only_its_result()
    {
        var (solver, problem) = (TransportSolvers.Create(), Ordinary());
        solver.Solve(problem);

        var before = GC.GetAllocatedBytesForCurrentThread();
        var solution = solver.Solve(problem);
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        const int Objects = 96 + 48 + (3 * 24);
        var arrays = (16 * solution.Plan.Count) + (8 * (problem.Costs.Rows + problem.Costs.Columns));
        Assert.InRange(allocated, arrays, arrays + Objects);
    }

    [Fact]
    public void A_lending_solver_and_a_reloaded_problem_give_the_same_results_and_allocate_no_arrays()
    {
        var (lending, draw) = (TransportSolvers.CreateLending(TransportSolvers.Default), new Draw(seed: 3, minSize: 150, maxSize: 150));
        var (costs, forecast) = (draw.Sphere(), draw.Masses());
        var problem = new TransportProblem(costs, forecast, forecast);
        foreach (var actual in new[] { draw.Masses(), draw.FewOf(forecast), draw.Sparse(), draw.Spike(), draw.Counts() })
        {
            var expected = Fingerprint.Of(TransportSolvers.Create().Solve(new TransportProblem(costs, forecast, actual)));
            problem.Reload(forecast, actual);
            Assert.Equal(expected, Fingerprint.Of(lending.Solve(problem)));

            var before = GC.GetAllocatedBytesForCurrentThread();
            problem.Reload(forecast, actual);
            lending.Solve(problem);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 96 + 48);
        }
    }

    private static TransportProblem Ordinary()
    {
        var draw = new Draw(seed: 1, minSize: 20, maxSize: 20);
        return new TransportProblem(draw.Plane(), draw.Masses(), draw.Masses(), lambda: 2);
    }
}
