using GotEval.Benchmarks;
using GotEval.Testing;

namespace GotEval.Solvers.Tests;

public sealed class KnownAnswerTests
{
    private static readonly CostMatrix TwoLocales = CostMatrix.Euclidean([0, 100], [0, 0]);

    [Theory]
    [InlineData(3, 1, 1, 3, 50, 50, 50)]
    [InlineData(1, 1, 1, 1, 50, 0, 0)]
    [InlineData(1, 1, 1, 1, 1, 0, 0)]
    [InlineData(1, 1, 1, 1, 0.5, 25, 0)]
    public void Two_locales_score_as_worked_by_hand(double f0, double f1, double a0, double a1, double lambda, double got, double emd)
    {
        var solution = TransportSolvers.Create().Solve(new TransportProblem(TwoLocales, [f0, f1], [a0, a1], lambda));

        Assert.Equal(got, solution.Distance, 1e-12);
        Assert.Equal(emd, solution.Emd, 1e-12);
    }

    [Fact]
    public void A_perfect_forecast_scores_exactly_zero()
    {
        double[] demand = [0.1, 7, 1e-9, 0, 2.3];
        var costs = CostMatrix.GreatCircle([40, 34, 47, 25, 61], [-74, -118, -122, -80, -150]);

        var solution = TransportSolvers.Create().Solve(new TransportProblem(costs, demand, demand));

        Assert.Equal(0, solution.Distance);
        Assert.Equal([0, 1, 2, 4], solution.Plan.From);
        Assert.Equal([0, 1, 2, 4], solution.Plan.To);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void Sinkhorn_between_two_equal_locales_moves_the_logistic_share(double lambda)
    {
        var solution = TransportSolvers.Create("sinkhorn").Solve(new TransportProblem(TwoLocales, [1, 1], [1, 1], lambda));

        Assert.Equal(100 / (1 + Math.Exp(lambda)), solution.Distance, 1e-7);
    }

    [Theory]
    [InlineData("flu", 648)]
    [InlineData("traffic", 200)]
    public void Real_forecasts_match_the_reference_scores(string name, int cells)
    {
        var reference = new ReferenceProblems(Repository.ReferenceData());
        var workload = name == "flu" ? reference.Flu() : reference.Traffic();
        var expected = reference.ExpectedScores(name);
        var solver = TransportSolvers.Create();

        Assert.Equal(cells, workload.Cells.Count);
        Assert.All(workload.Cells, cell =>
        {
            var solution = solver.Solve(workload.Problem(cell, lambda: 50));
            var (got, emd) = expected[cell.Name];
            Assert.Equal(SolveStatus.Optimal, solution.Status);
            Assert.Equal(got, solution.Distance, 1e-9 * got);
            Assert.Equal(emd, solution.Emd, 1e-9 * emd);
        });
    }
}
