using MathNet.Numerics.LinearAlgebra;

namespace GotEval.Solvers.Tests;

public sealed class CostMatrixTests
{
    private const double KmPerDegree = CostMatrix.EarthRadiusKm * Math.PI / 180;

    [Theory]
    [InlineData(0, 0, 0, 90, 90)]
    [InlineData(10, 20, -10, -160, 180)]
    [InlineData(0, 179.5, 0, -179.5, 1)]
    [InlineData(60, 0, 60, 180, 60)]
    [InlineData(90, 0, 90, 77, 0)]
    [InlineData(40, -74, 40.001, -74, 0.001)]
    [InlineData(0, 0, 0, 179.9999999, 179.9999999)]
    public void Great_circles_are_accurate_from_neighbours_to_antipodes(double lat0, double lon0, double lat1, double lon1, double degrees)
    {
        var costs = CostMatrix.GreatCircle([lat0, lat1], [lon0, lon1]);

        Assert.Equal(degrees * KmPerDegree, costs[0, 1], 1e-10);
        Assert.Equal((0, costs[0, 1]), (costs[1, 1], costs[1, 0]));
    }

    [Fact]
    public void A_power_keeps_forbidden_lanes_out_of_the_largest_cost()
    {
        var costs = CostMatrix.FromValues(2, 3, [0, 3, double.PositiveInfinity, 4, 1, 2]).Pow(2);

        Assert.Equal((2, 3, 16, true), (costs.Rows, costs.Columns, costs.LargestFinite, costs.HasForbiddenLanes));
        Assert.Equal((9, double.PositiveInfinity), (costs[0, 1], costs[0, 2]));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(1e300)]
    public void A_bad_cost_is_refused_with_its_place(double cost) =>
        Assert.Contains(
            "row 1, column 0",
            Assert.Throws<ArgumentException>(() => CostMatrix.FromValues(2, 2, [0, 1, cost, 0])).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void An_overflow_is_refused_and_does_not_forbid_a_lane()
    {
        Assert.Throws<ArgumentException>(() => CostMatrix.FromValues(1, 1, [1e4]).Pow(100));
        Assert.Throws<ArgumentException>(() => CostMatrix.Euclidean([-1e308, 1e308], [0, 0]));
    }

    [Fact]
    public void Bad_shapes_and_points_are_refused()
    {
        Assert.Throws<ArgumentException>(() => CostMatrix.FromValues(2, 2, [0, 1, 1]));
        Assert.Throws<ArgumentException>(() => CostMatrix.Euclidean([], []));
        Assert.Throws<ArgumentException>(() => CostMatrix.Euclidean([0, 1], [0]));
        Assert.Throws<ArgumentException>(() => CostMatrix.Euclidean([double.NaN], [0]));
        Assert.Throws<ArgumentException>(() => CostMatrix.GreatCircle([91], [0]));
        Assert.Throws<ArgumentOutOfRangeException>(() => CostMatrix.Euclidean([0], [0])[0, 1]);
    }

    [Fact]
    public void Too_many_locales_are_refused_before_the_table_is_allocated()
    {
        var points = new double[CostMatrix.MaxLocales + 1];
        var before = GC.GetAllocatedBytesForCurrentThread();

        var refusal = Assert.Throws<ArgumentException>(() => CostMatrix.GreatCircle(points, points));

        Assert.Contains("12,000 locales", refusal.Message, StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void MathNet_types_go_in_and_come_out()
    {
        var costs = CostMatrix.FromMatrix(
            Matrix<double>.Build.DenseOfArray(
                new double[,]
                {
                    { 0, 1, 5 },
                    { 9, 7, 0 },
                }
            )
        );
        var problem = new TransportProblem(costs, Vector<double>.Build.Dense([3, 1]), Vector<double>.Build.SparseOfArray([2, 1, 1]));

        var plan = TransportSolvers.Create().Solve(problem).Plan.ToMatrix();

        Assert.InRange(
            (
                plan
                - Matrix<double>.Build.DenseOfArray(
                    new[,]
                    {
                        { 0.5, 0.25, 0 },
                        { 0, 0, 0.25 },
                    }
                )
            ).L1Norm(),
            0,
            1e-15
        );
    }
}
