using GotEval.Input.Keys;
using GotEval.Reports.Tables;
using GotEval.Scoring.Measures;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static GotEval.Reports.Tests.Studio;

namespace GotEval.Reports.Tests;

public sealed class NoiseFloorTests(Studio studio)
{
    private const int Side = 6;

    [Theory]
    [InlineData(5)]
    [InlineData(17)]
    [InlineData(1000)]
    [InlineData(2_000_000_000)]
    public void Draws_follow_the_multinomial_distribution(int units)
    {
        const int Draws = 5000;
        double[] weights = [0, 3, 0.5, 0, 6.5, 0];
        var random = new Random(1);

        var draws = Enumerable
            .Range(0, Draws)
            .Select(_ =>
            {
                var counts = new double[weights.Length];
                NoiseFloor.DrawMultinomial(random, units, weights, counts);
                return counts;
            })
            .ToList();

        Assert.All(draws, counts => Assert.Equal(units, counts.Sum()));
        foreach (var (locale, chance) in weights.Select(weight => weight / 10).Index())
        {
            // Kolmogorov's bound at the 0.1% level, at points across the binomial distribution of one locale.
            var (mean, spread) = (units * chance, Math.Sqrt(units * chance * (1 - chance)));
            foreach (var at in Enumerable.Range(-4, 9).Select(step => Math.Floor(mean + (step * spread / 2))))
            {
                var expected = units <= 1000 || chance == 0 ? Binomial.CDF(chance, units, at) : Normal.CDF(mean, spread, at);
                Assert.Equal(expected, draws.Count(counts => counts[locale] <= at) / (double)Draws, 1.95 / Math.Sqrt(Draws));
            }
        }
    }

    [Fact]
    public async Task One_unit_between_two_even_towns_is_always_half_way_off()
    {
        var results = await studio.ScoreAsync("m,0,p,1,a,5\nm,0,p,1,b,5\n", "p,1,c,1\n", settings: new() { NoiseDraws = 4 });

        var cell = Assert.Single(Rows(ResultTables.Scores(results.Measures, await results.ReadSortedScoresAsync())));

        Assert.Equal(50, cell.Number("got_floor"), 1e-6);
        Assert.Equal(200, cell.Number("got_excess"), 1e-6);
    }

    [Fact]
    public async Task Actuals_drawn_from_the_forecast_leave_no_excess()
    {
        var (results, excess) = await ScoreDrawsAsync(shift: 0);

        var (floor, error) = (results.Models[0].GotFloorWeighted!.Value, excess.StandardDeviation() / Math.Sqrt(excess.Length));
        Assert.InRange(error, 0, 0.03 * floor);
        Assert.InRange(excess.Mean(), -3 * error, 3 * error);
        Assert.Equal(excess.Mean(), Assert.Single(results.Periods).GotExcessWeighted!.Value, 1e-9);
    }

    [Fact]
    public async Task Displaced_actuals_leave_a_clear_excess()
    {
        var (results, excess) = await ScoreDrawsAsync(shift: 2);

        Assert.All(excess, value => Assert.True(value > 0));
        Assert.True(excess.Mean() > results.Models[0].GotFloorWeighted);
    }

    [Fact]
    public async Task A_cells_floor_does_not_depend_on_the_cells_around_it()
    {
        const string Forecast = "m,0,q,1,a,5\nm,0,q,1,c,4\n",
            Actual = "q,1,a,30\n";
        var settings = new ScoreSettings { NoiseDraws = 5 };

        // Under the same settings the second run would only reuse the cell.
        var alone = await studio.ScoreAsync(Forecast, Actual, settings: settings with { MaxIterations = 999 });
        var among = await studio.ScoreAsync("m,0,p,1,a,1\nm,0,p,1,b,1\n" + Forecast, "p,1,a,9\n" + Actual, settings: settings);

        Assert.Equal(2, among.Info.Solved);
        Assert.Equal((await alone.FindCellAsync("q", new("1"))).GotFloor!.Value, (await among.FindCellAsync("q", new("1"))).GotFloor);
    }

    /// <summary>Each product sells 40 units on a grid, drawn one by one from the forecast and then moved east.</summary>
    private async Task<(RunResults Results, double[] Excess)> ScoreDrawsAsync(int shift)
    {
        var random = new Random(3);
        var weights = Enumerable.Range(0, Side * Side).Select(locale => locale % Side < Side - 2 ? 0.1 + random.NextDouble() : 0).ToArray();
        var products = Enumerable.Range(0, 150).ToList();
        var results = await studio.ScoreAsync(
            string.Concat(products.Select(product => Lines(weights.Index(), weight => $"m,0,p{product},1,{weight.Index},{weight.Item}"))),
            string.Concat(
                products.Select(product =>
                    Lines(Categorical.Samples(random, weights).Take(40).CountBy(locale => locale + shift), sold =>
                        $"p{product},1,{sold.Key},{sold.Value}"
                    )
                )
            ),
            "locale,x,y\n" + Lines(Enumerable.Range(0, Side * Side), locale => $"{locale},{locale % Side},{locale / Side}"),
            new ScoreSettings { NoiseDraws = 10 }
        );
        return (results, [.. (await results.ReadSortedScoresAsync()).Select(cell => cell.GotExcess!.Value)]);
    }
}
