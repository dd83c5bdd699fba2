namespace GotEval.Solvers.Tests;

public sealed class TransportProblemTests
{
    private static readonly CostMatrix Costs = CostMatrix.Euclidean([0, 3], [0, 4]);

    [Fact]
    public void Quantities_become_shares_even_when_their_total_overflows()
    {
        var problem = new TransportProblem(Costs, [3, 1], [1e308, 1e308]);

        Assert.Equal([0.75, 0.25], problem.Source);
        Assert.Equal([0.5, 0.5], problem.Target);
    }

    [Fact]
    public void Small_quantities_count_beside_a_large_one_wherever_it_stands()
    {
        var costs = CostMatrix.FromValues(1, 11, new double[11]);
        foreach (var large in Enumerable.Range(0, 11))
        {
            double[] quantities = [.. Enumerable.Range(0, 11).Select(locale => locale == large ? 1e16 : 1)];

            Assert.Equal(1e16 / (1e16 + 10), new TransportProblem(costs, [1], quantities).Target[large]);
        }
    }

    [Fact]
    public void The_scale_is_the_largest_cost_of_the_whole_table_or_one()
    {
        Assert.Equal(5, new TransportProblem(Costs, [1, 0], [1, 0]).CostScale);
        Assert.Equal(1, new TransportProblem(CostMatrix.FromValues(1, 1, [0]), [1], [1]).CostScale);
    }

    [Theory]
    [InlineData(new[] { 1.0 })]
    [InlineData(new[] { 0.0, 0 })]
    [InlineData(new[] { 2, -1.0 })]
    [InlineData(new[] { 1, double.NaN })]
    [InlineData(new[] { 1, double.PositiveInfinity })]
    public void Bad_quantities_are_refused(double[] quantities) =>
        Assert.Equal("target", Assert.Throws<ArgumentException>(() => new TransportProblem(Costs, [1, 1], quantities)).ParamName);

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Settings_must_be_positive_numbers(double value)
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new TransportProblem(Costs, [1, 1], [1, 1], lambda: value));
        Assert.Throws<ArgumentOutOfRangeException>(() => new TransportProblem(Costs, [1, 1], [1, 1], costScale: value));
        Assert.Throws<ArgumentOutOfRangeException>(() => new SolverOptions { Tolerance = value });
        Assert.Throws<ArgumentOutOfRangeException>(() => new SolverOptions { MaxIterations = 0 });
    }
}
