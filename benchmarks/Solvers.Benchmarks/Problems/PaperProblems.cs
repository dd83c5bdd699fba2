using GotEval.Solvers;
using MathNet.Numerics.Distributions;

namespace GotEval.Benchmarks;

/// <summary>The paper's three synthetic problems. Where it leaves a detail open, the choice is noted.</summary>
internal static class PaperProblems
{
    /// <summary>
    /// N(20, 5) against N(50, 20) on 100 bins. The second figure is taken as the standard deviation, and the cost as squared distance.
    /// </summary>
    public static Workload Gaussians()
    {
        var bins = Enumerable.Range(0, 100).Select(bin => (double)bin).ToArray();
        var cell = new Cell([.. bins.Select(bin => Normal.PDF(20, 5, bin))], [.. bins.Select(bin => Normal.PDF(50, 20, bin))]);
        return new Workload(CostMatrix.Euclidean(bins, new double[bins.Length]).Pow(2), [cell]);
    }

    /// <summary>Uniform random masses and costs.</summary>
    public static Workload Uniform(int size = 200, int cells = 1, int seed = 1)
    {
        var random = new Random(seed);
        return WithRandomCosts(size, cells, random, random.NextDouble);
    }

    /// <summary>The soft-max of standard normal draws. The size and the costs are taken to be the uniform problem's.</summary>
    public static Workload LogitNormal(int cells = 1)
    {
        var random = new Random(2);
        return WithRandomCosts(200, cells, random, () => LogNormal.Sample(random, 0, 1));
    }

    private static Workload WithRandomCosts(int size, int cells, Random random, Func<double> mass)
    {
        var costs = CostMatrix.FromValues(size, size, Draw(size * size, random.NextDouble));
        return new Workload(costs, [.. Enumerable.Range(0, cells).Select(_ => new Cell(Draw(size, mass), Draw(size, mass)))]);
    }

    private static double[] Draw(int count, Func<double> next) => [.. Enumerable.Range(0, count).Select(_ => next())];
}
