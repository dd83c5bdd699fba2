using GotEval.Scoring;
using MathNet.Numerics.Distributions;

namespace GotEval.Service.Tests;

public sealed class UsualCoverageTests
{
    /// <summary>Each product is forecast with some chance, so with few products the share that is covered swings by itself.</summary>
    [Theory]
    [InlineData(5000, 0.98, 0.85, 1.0)]
    [InlineData(200, 0.9, 0.7, 0.95)]
    [InlineData(40, 0.7, 0.2, 0.95)]
    public void Steady_nights_are_silent_and_a_planted_loss_is_caught(int products, double covered, double kept, double leastCaught)
    {
        var random = new Random(20);
        int nights = 0,
            alarms = 0,
            caught = 0;
        for (var history = 0; history < 40; history++)
        {
            var past = new List<(double, int)>();
            for (var night = 0; night < 60; night++, nights++)
            {
                var share = Binomial.Sample(random, covered, products) / (double)products;
                alarms += IsMissed(share) ? 1 : 0;
                caught += night >= 20 && IsMissed(kept * share) ? 1 : 0;
                past.Add((share, night % 7));

                bool IsMissed(double now) => UsualCoverage.Missed((now, night % 7), past, 0.003, isExpected: true) is not null;
            }
        }

        Assert.InRange(alarms / (double)nights, 0, 0.01);
        Assert.InRange(caught / (40.0 * 40), leastCaught, 1);
    }

    [Fact]
    public void A_horizon_that_comes_once_a_week_is_missed_only_on_its_day()
    {
        var past = new List<(double, int)>();
        for (var night = 0; night < 35; night++)
        {
            var share = night % 7 == 0 ? 1.0 : 0;
            Assert.Null(UsualCoverage.Missed((share, night % 7), past, 0.003, isExpected: false));
            past.Add((share, night % 7));
        }

        Assert.Equal(1, UsualCoverage.Missed((0, 0), past, 0.003, isExpected: false)!.Value, 9);
    }
}
