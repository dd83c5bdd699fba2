namespace GotEval.Solvers.Tests;

/// <summary>
/// Seeded problems of every family, each audited from its plan alone. GOTEVAL_FUZZ_CASES raises the number for each family and λ.
/// </summary>
public sealed class OptimalityTests
{
    internal static readonly int Cases = int.TryParse(Environment.GetEnvironmentVariable("GOTEVAL_FUZZ_CASES"), out var cases) ? cases : 25;

    public static TheoryData<string> FamilyNames => [.. Families.Names];

    [Theory]
    [MemberData(nameof(FamilyNames))]
    public void Mirror_descent_is_optimal_on_small_problems(string family) => AuditAll("mirror-descent", family, Cases, maxSize: 14);

    [Theory]
    [MemberData(nameof(FamilyNames))]
    public void Mirror_descent_is_optimal_on_larger_problems(string family) => AuditAll("mirror-descent", family, Cases / 25, maxSize: 70);

    [Theory]
    [MemberData(nameof(FamilyNames))]
    public void Exact_is_optimal(string family) => AuditAll("exact", family, Cases / 5, maxSize: 14);

    [Theory]
    [InlineData(0.01)]
    [InlineData(1)]
    [InlineData(50)]
    public void Mirror_descent_closes_the_gap_where_the_plan_is_too_large_for_the_small_elimination(double lambda)
    {
        var draw = new Draw(seed: 1, minSize: 400, maxSize: 400);
        var made = draw.Forecast(draw.Grid(), draw.Masses(), error: 0.5);
        var problem = new TransportProblem(made.Costs, made.Source, made.Target, lambda);

        var solution = TransportSolvers.Create().Solve(problem);

        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.Empty(new Audit(problem, solution).PlanFaults(Objective.Gini));
    }

    [Fact]
    public void The_audit_rejects_the_plan_of_a_slightly_different_lambda()
    {
        var problem = Families.Make("ordinary", seed: 3, lambda: 1, maxSize: 14);
        var nearby = TransportSolvers.Create().Solve(Families.Make("ordinary", seed: 3, lambda: 1.00001, maxSize: 14));

        Assert.Contains("a cycle improves the plan", new Audit(problem, nearby).OptimalityFaults(Objective.Gini));
    }

    private static void AuditAll(string name, string family, int cases, int maxSize)
    {
        var solver = TransportSolvers.Create(name);
        var faults =
            from seed in Enumerable.Range(0, cases * Families.Lambdas.Count)
            let problem = Families.Make(family, seed, maxSize)
            from fault in new Audit(problem, solver.Solve(problem)).OptimalityFaults(solver.Objective)
            select $"seed {seed}: {fault}";

        Assert.Empty(faults.Take(5));
    }
}
