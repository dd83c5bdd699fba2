using GotEval.Scoring.Comparing;
using MathNet.Numerics.Distributions;

namespace GotEval.Reports.Tests;

public sealed class IntervalTests(ITestOutputHelper output)
{
    private const double TrueDifference = 3;

    /// <summary>One standard error of the measured rate is about 0.009.</summary>
    private const int Trials = 600;

    [Theory]
    [InlineData(5, 0, "even", 0.92)]
    [InlineData(12, 0, "even", 0.92)]
    [InlineData(28, 0, "seasonal", 0.92)]
    [InlineData(28, 0.5, "even", 0.90)]
    [InlineData(104, 0.5, "even", 0.91)]
    public void The_interval_over_periods_covers_at_about_its_rate(int periods, double persistence, string demand, double least) =>
        AssertCoverage(least, random => BlockBootstrap.Of(Simulate(random, periods, persistence, demand), () => []));

    [Theory]
    [InlineData(30, "even")]
    [InlineData(30, "skewed")]
    public void The_interval_over_products_covers_at_about_its_rate(int products, string demand) => AssertCoverage(0.92, random =>
        {
            var sums = Simulate(random, products, 0, demand);
            return BlockBootstrap.Of([PairSums.Total(sums)], () => sums);
        });

    [Theory]
    [InlineData(4, 4, null)]
    [InlineData(5, 1, "Periods")]
    [InlineData(1, 5, "Products")]
    [InlineData(7, 50, "Products")]
    [InlineData(8, 50, "Periods")]
    public void Products_are_resampled_only_when_periods_are_few(int periods, int products, string? expected)
    {
        var random = new Random(1);

        var interval = BlockBootstrap.Of([.. Simulate(random, periods, 0, "even"), default], () => Simulate(random, products, 0, "even"));

        Assert.Equal(expected, interval?.Resampled.ToString());
    }

    [Fact]
    public void The_same_data_gives_the_same_interval()
    {
        var sums = Simulate(new Random(1), 20, 0, "even");

        Assert.Equal(BlockBootstrap.Of(sums, () => []), BlockBootstrap.Of(sums, () => []));
    }

    /// <summary>Both models share a large swing in difficulty, which only a paired interval is free of.</summary>
    private static PairSums[] Simulate(Random random, int count, double persistence, string demand)
    {
        var noise = Normal.Sample(random, 0, 10);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(index =>
                {
                    noise = (persistence * noise) + Normal.Sample(random, 0, 10 * Math.Sqrt(1 - (persistence * persistence)));
                    var shared = 100 + (500 * random.NextDouble());
                    var units = demand switch
                    {
                        "seasonal" => 1 + (20 * Math.Exp(-Math.Pow((((double)index / count) - 0.4) / 0.15, 2))),
                        "skewed" => LogNormal.Sample(random, 0, 1.5),
                        _ => 1,
                    };
                    return new PairSums(
                        1,
                        new SideSums(units, units * (shared + TrueDifference + noise), 0),
                        new SideSums(units, units * shared, 0)
                    );
                }),
        ];
    }

    private void AssertCoverage(double least, Func<Random, Interval?> trial)
    {
        var random = new Random(7);

        var rate =
            Enumerable.Range(0, Trials).Count(_ => trial(random) is { Low: <= TrueDifference, High: >= TrueDifference }) / (double)Trials;

        output.WriteLine($"Coverage: {rate:P1}");
        Assert.InRange(rate, least, 0.98);
    }
}
