using System.Globalization;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Scoring.Demand;

namespace GotEval.Engine.Tests;

public class LocalesInUseTests
{
    private const int Listed = 2100;

    [Fact]
    public async Task A_few_locales_of_a_long_list_score_as_they_do_alone_under_its_cost_scale()
    {
        const string Forecasts = "p,1,s0007,30\np,1,s1500,10\np,1,s0900,NaN\nq,1,s2000,5\nq,1,s0007,-1\nr,1,s0007,0\n";
        const string Actuals = "p,1,s0007,10\np,1,s0008,25\np,1,s0900,3\nq,1,s1500,4\nr,1,s0008,2\n";
        await using var bench = new Workbench();
        var settings = new ScoreSettings
        {
            NoiseDraws = 3,
            ShortfallCost = 2,
            Lambda = 5,
        };

        var all = await bench.ScoreAsync(bench.Input(Forecasts, Actuals, Line(Enumerable.Range(0, Listed))), settings);
        var few = await bench.ScoreAsync(
            bench.Input(Forecasts, Actuals, Line([7, 8, 900, 1500, 2000])),
            settings with
            {
                CostScale = Listed - 1,
            }
        );

        Assert.Equal(Listed - 1, all.Info.CostScale);
        foreach (var product in new[] { "p", "q", "r" })
        {
            var (ours, theirs) = (await all.FindCellAsync(product, new("1")), await few.FindCellAsync(product, new("1")));
            Assert.Equal(
                (theirs.Status, theirs.UnknownLocales, theirs.MissingLocales + Listed - 5),
                (ours.Status, ours.UnknownLocales, ours.MissingLocales)
            );
            Assert.All(["got", "emd", "energy", "got_floor", "total_cost", "absolute_error"], name =>
                Assert.Equal(theirs.Figures[name] ?? -1, ours.Figures[name] ?? -1, 1e-9)
            );
        }

        var lane = Assert.Single((await all.ReadPlanAsync((await all.FindCellAsync("q", new("1"))).Key)).Lanes);
        Assert.Equal(("s2000", "s1500"), (lane.From, lane.To));

        static string Line(IEnumerable<int> points) =>
            "locale,x,y\n" + string.Concat(points.Select(x => string.Create(CultureInfo.InvariantCulture, $"s{x:0000},{x},0\n")));
    }

    [Fact]
    public void Shards_with_the_same_few_locales_share_one_small_table()
    {
        var costs = new RunCosts(Scattered(GeographyKind.Euclidean, 100));

        var (first, second) = (costs.For(ShardAt(3, 70)), costs.For(ShardAt(3, 70)));

        Assert.Same(first, second);
        Assert.Equal(2, first.Matrix.Rows);
        Assert.Same(costs, costs.For(ShardAt([.. Enumerable.Range(0, 1100).Select(locale => (ushort)locale)])));

        static DemandShard ShardAt(params ushort[] locales) =>
            DemandShard.Of([new(new(new("1"), "p"), new(locales, [.. locales.Select(_ => 1.0)]), [])]);
    }

    [Theory]
    [InlineData(GeographyKind.GreatCircle, 90, 1)]
    [InlineData(GeographyKind.GreatCircle, 1e-4, 2)]
    [InlineData(GeographyKind.Euclidean, 1e170, 0.5)]
    public void The_largest_cost_has_the_bits_of_the_whole_table(GeographyKind kind, double reach, double power)
    {
        var geography = Scattered(kind, reach) with { CostPower = power };

        Assert.Equal(geography.ToCostMatrix().LargestFinite, LargestCost.Of(geography));
    }

    private static Geography Scattered(GeographyKind kind, double reach)
    {
        var random = new Random(16);
        return new(kind, [.. Enumerable.Range(0, Listed).Select(index => new Locale($"{index}", X: 2 * Draw(), Y: Draw()))]);

        double Draw() => reach * ((2 * random.NextDouble()) - 1);
    }
}
