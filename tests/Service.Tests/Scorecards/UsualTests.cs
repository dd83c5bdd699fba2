using GotEval.Running.Scorecards;
using GotEval.Scoring;
using MathNet.Numerics.Distributions;

namespace GotEval.Service.Tests;

/// <summary>Simulates scorecards from their first night on, and judges each night as a run's would be.</summary>
public sealed class UsualTests(ITestOutputHelper output)
{
    private const int Cards = 60;
    private const int NightsEach = 120;
    private const int FirstCatch = 14;

    public static MatrixTheoryData<string, string, double> Worlds { get; } =
        new(["flat", "weekend", "one day", "wave"], ["normal", "long tails", "lingering"], [0.01, 0.05, 0.1, 0.3]);

    [Theory]
    [MemberData(nameof(Worlds))]
    public void A_steady_night_seldom_fires_and_a_doubled_error_at_once(string pattern, string noise, double spread)
    {
        var random = new Random(15);
        var (fired, caught) = (0, 0);
        for (var card = 0; card < Cards; card++)
        {
            var (past, deviation) = (new List<Reading>(), 0.0);
            for (var night = 0; night < NightsEach; night++)
            {
                deviation = noise switch
                {
                    "normal" => Normal.Sample(random, 0, spread),
                    "long tails" => StudentT.Sample(random, 0, spread * Math.Sqrt(0.6), 5),
                    _ => (0.5 * deviation) + Normal.Sample(random, 0, spread * Math.Sqrt(0.75)),
                };
                var day = (card + night) % 7;
                var now = new Reading(Math.Log(100 * FactorOf(pattern, day)) + deviation, day);
                fired += Fires(now, past) ? 1 : 0;
                caught += night >= FirstCatch && Fires(now with { Log = now.Log + Math.Log(2) }, past) ? 1 : 0;
                past.Add(now);
            }
        }

        var (falseAlarms, catches) = (fired / (double)(Cards * NightsEach), caught / (double)(Cards * (NightsEach - FirstCatch)));
        output.WriteLine($"{pattern}, {noise}, {spread}: fires on {falseAlarms:P2}, catches {catches:P1}");
        Assert.InRange(falseAlarms, 0, 0.01);

        // Where nights differ by 30% anyway, a doubled one is often within the usual.
        Assert.InRange(
            catches,
            spread <= 0.05 ? 0.99
                : spread <= 0.1 ? 0.95
                : 0.1,
            1
        );
    }

    [Fact]
    public void A_bad_night_does_not_hide_the_next_and_a_lasting_change_becomes_usual()
    {
        var random = new Random(3);
        var past = new List<Reading>();
        var fired = Enumerable
            .Range(0, 100)
            .Where(night =>
            {
                var now = new Reading(Math.Log(night is 10 or 11 or 30 or >= 50 ? 200 : 100) + Normal.Sample(random, 0, 0.03), night % 7);
                var fires = Fires(now, past);
                past.Add(now);
                return fires;
            })
            .ToList();

        Assert.Equal([10, 11, 30, 50, 51, 52], fired.Take(6));
        Assert.InRange(fired[^1], 52, 64);
    }

    [Fact]
    public void In_the_first_week_only_a_leap_fires()
    {
        List<Reading> past = [new(4.60, 0), new(4.62, 1), new(4.59, 2), new(4.61, 3)];

        Assert.False(Fires(new(4.6 + Math.Log(2), 4), past));
        Assert.True(Fires(new(4.6 + Math.Log(4), 4), past));
    }

    private static bool Fires(Reading now, List<Reading> past) => Usual.LevelExceededBy(now, past, PeriodJudge.FalseAlarms) is not null;

    private static double FactorOf(string pattern, int day) =>
        pattern switch
        {
            "weekend" => day >= 5 ? 2 : 1,
            "one day" => day == 6 ? 2.5 : 1,
            "wave" => 1 + (0.3 * Math.Sin(2 * Math.PI * day / 7)),
            _ => 1,
        };
}
