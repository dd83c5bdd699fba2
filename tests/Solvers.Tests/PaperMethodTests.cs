using GotEval.Benchmarks;

namespace GotEval.Solvers.Tests;

/// <summary>The paper's methods against the default solver, which shares none of their search.</summary>
public sealed class PaperMethodTests
{
    private static readonly string[] GiniMethods = ["entropic-mirror-descent", "frank-wolfe", "qp"];

    public static MatrixTheoryData<string, string> PaperCases => new(GiniMethods, ["gaussians", "uniform", "logit-normal"]);

    public static TheoryData<string> Methods => [.. GiniMethods, "sinkhorn"];

    [Theory]
    [MemberData(nameof(PaperCases))]
    public void Each_proves_the_optimum_of_the_papers_problems(string name, string problemName)
    {
        var workload = problemName switch
        {
            "gaussians" => PaperProblems.Gaussians(),
            "uniform" => PaperProblems.Uniform(),
            _ => PaperProblems.LogitNormal(),
        };
        var problem = workload.Problem(workload.Cells[0], lambda: 50);
        var optimum = TransportSolvers.Create().Solve(problem).Distance;

        var solution = TransportSolvers.Create(name).Solve(problem);

        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.Equal(optimum, solution.Distance, Audit.Allowed(problem, optimum));
    }

    [Theory]
    [InlineData("entropic-mirror-descent")]
    [InlineData("frank-wolfe")]
    [InlineData("qp")]
    public void Each_comes_close_on_small_random_problems(string name)
    {
        var (solver, reference) = (TransportSolvers.Create(name), TransportSolvers.Create());
        foreach (
            var family in new[] { "ordinary", "on a sphere", "asymmetric costs", "non-zero diagonal", "rectangular", "mostly-zero actuals" }
        )
        {
            for (var seed = 0; seed < 14; seed++)
            {
                var problem = Families.Make(family, seed, maxSize: 12);
                var optimum = reference.Solve(problem).Distance;
                Assert.Equal(optimum, solver.Solve(problem).Distance, Math.Max(1e-4 * optimum, 1e-9 * problem.CostScale));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Each_reports_truly_on_awkward_problems_and_claims_no_more_than_it_has(string name)
    {
        var (solver, reference) = (TransportSolvers.Create(name), TransportSolvers.Create());
        foreach (var (family, seed) in Families.Names.SelectMany(family => Enumerable.Range(0, 7).Select(seed => (family, seed))))
        {
            var problem = Families.Make(family, seed, maxSize: 10);
            var (solution, optimum) = (solver.Solve(problem, new SolverOptions { MaxIterations = 3000 }), reference.Solve(problem));

            Assert.Equal(optimum.Status == SolveStatus.Infeasible, solution.Status == SolveStatus.Infeasible);
            Assert.Equal(optimum.Emd, solution.Emd);
            if (solution.Status != SolveStatus.Infeasible)
            {
                Assert.Empty(
                    new Audit(problem, solution).ReportFaults(solver.Objective).Select(fault => $"{family}, seed {seed}: {fault}")
                );
            }

            if (solution.Status == SolveStatus.Optimal && solver.Objective == Objective.Gini)
            {
                Assert.Equal(optimum.Distance, solution.Distance, Audit.Allowed(problem, optimum.Distance));
            }
        }
    }

    [Fact]
    public void Sinkhorn_survives_a_lambda_at_which_the_plain_kernel_underflows()
    {
        var workload = PaperProblems.Gaussians();
        var problem = workload.Problem(workload.Cells[0], lambda: 100_000);

        var solution = TransportSolvers.Create("sinkhorn").Solve(problem);

        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.Empty(new Audit(problem, solution).ReportFaults(Objective.Entropy));
        Assert.InRange(solution.Distance / solution.Emd, 1, 1.0001);
    }
}
