using GotEval.Client.Blending;
using GotEval.Scoring.Blending;
using GotEval.Scoring.Measuring;
using static GotEval.Engine.Tests.Season;

namespace GotEval.Engine.Tests;

public sealed class ForesightTests
{
    private const int Weeks = 10;

    /// <summary>
    /// The later actuals turn thin, huge, unknown or absent, so that a leak through the objective or the sample shows too.
    /// </summary>
    [Fact]
    public async Task Changing_later_actuals_leaves_earlier_forecasts_the_same_to_the_bit()
    {
        await using var bench = new Workbench();
        for (var seed = 0; seed < 8; seed++)
        {
            var random = new Random(seed);
            var (changed, firstHorizon) = (random.Next(2, 5), seed % 2);
            var options = new BlendOptions { Lag = random.Next(2), Window = seed % 3 == 0 ? 3 : null };

            var before = await (await Draw(seed, firstHorizon, Weeks).BlendAsync(bench, options)).ReadForecastsAsync().ToListAsync();
            var after = await (await Draw(seed, firstHorizon, changed).BlendAsync(bench, options)).ReadForecastsAsync().ToListAsync();

            var pairs = before
                .Zip(after)
                .ToLookup(pair =>
                {
                    var gap = int.Parse(pair.First.Horizon!, null) + (1 - firstHorizon) + options.Lag;
                    return string.CompareOrdinal(pair.First.Period, Week(changed + gap)) < 0;
                });
            Assert.Equal(before.Count, after.Count);
            Assert.NotEmpty(pairs[true]);
            Assert.All(pairs[true], pair => Assert.Equal(pair.First, pair.Second));
            Assert.Contains(pairs[false], pair => pair.First != pair.Second);
        }
    }

    [Theory]
    [InlineData("1 2 3", "1", 0, 1)]
    [InlineData("1 2 3", "3", 2, 5)]
    [InlineData("0 1 2", "2", 0, 3)]
    [InlineData("-1 0 1", "-1", 0, 1)]
    [InlineData("h1 h4", "h4", 0, 4)]
    [InlineData("", "", 1, 2)]
    public void A_forecast_uses_only_actuals_that_are_older_by_its_horizon(string horizons, string horizon, int lag, int older)
    {
        var calendar = new BlendCalendar([new("1")], [.. horizons.Split(' ').Select(one => new Series("a", one))], new(), lag);

        Assert.Equal(10 - older, calendar.LastKnown(10, horizon));
    }

    [Theory]
    [InlineData("2025-01-04 2025-01-11 2025-01-18 2025-02-08", "0 1 2 5")]
    [InlineData("2025-01-04 2025-01-11 2025-01-19 2025-01-25 2025-02-01", "0 1 2 3 4")]
    [InlineData("2025-01-02 2025-01-03 2025-01-06 2025-01-07", "0 1 2 3")]
    [InlineData("2024-12 2025-01 2025-02 2025-04", "0 1 2 4")]
    [InlineData("202451 202452 202501", "0 1 2")]
    [InlineData("2451 2452 2501 2502", "0 1 2 3")]
    [InlineData("8 9 10 13", "0 1 2 5")]
    public void Periods_are_counted_on_the_calendar_so_that_a_gap_is_time_too(string labels, string positions)
    {
        var calendar = new BlendCalendar(labels.Split(' ').Reverse().Select(label => new Period(label)), [new("a", "1")], new(), lag: 0);

        Assert.Equal(positions, string.Join(' ', calendar.Positions));
        Assert.Empty(calendar.Warnings);
    }

    [Fact]
    public void Periods_with_no_order_of_their_own_are_warned_of_and_horizons_in_weeks_span_seven_days()
    {
        Period[] days = [new("2025-01-04"), new("2025-01-05")];

        Assert.Contains("write them as dates", new BlendCalendar([new("May"), new("June")], [new("a", "1")], new(), 0).Warnings.Single());
        Assert.Equal(6, new BlendCalendar(days, [new("a", "2")], new() { HorizonStep = HorizonStep.Week }, 0).LastKnown(20, "2"));
    }

    [Fact]
    public void A_sample_stands_for_all_of_a_periods_demand_and_keeps_what_is_large()
    {
        var (sample, large) = (new PeriodSample(0, size: 400), new Example([], [], []));
        for (var product = 0; product < 20_000; product++)
        {
            var score = new ScoreRow(
                CellStatus.Scored,
                default(Figures).With(ScoreRow.ActualTotal, product == 7 ? 50_000 : 1 + (product % 40))
            );
            sample.Offer(new(new("a", ""), $"p{product}", new("1")), score, forecasts: 2, () => product == 7 ? large : new([], [], []));
        }

        Assert.Equal(300, sample.Take(300).Count());
        Assert.Equal(1, sample.Take(300).Sum(one => one.Demand) / sample.Demand, 0.15);
        Assert.Contains(new Weighted(large, 50_000), sample.Take(300));
    }

    private static Season Draw(int seed, int firstHorizon, int changed)
    {
        var (season, ofForecasts, ofActuals) = (new Season(4), new Random(seed), new Random(seed + 100));
        foreach (var (week, product) in Enumerable.Range(0, Weeks).SelectMany(week => new[] { (week, "jam"), (week, "tea") }))
        {
            foreach (var (model, horizon) in "abc".SelectMany(model => new[] { (model, firstHorizon), (model, 2) }))
            {
                if (ofForecasts.Next(6) > 0)
                {
                    double[] values = [.. season.Draw(ofForecasts).Select(units => units < 110 ? double.NaN : units)];
                    season.Forecast($"{model}", Week(week), values, $"{horizon}", product);
                }
            }

            var sold = season.Draw(ofActuals);
            sold = (week < changed ? -1 : seed % 4) switch
            {
                -1 => seed % 4 == 1 ? [.. sold.Select(units => Math.Floor(units / 150))] : sold,
                0 => [1, 0, 0, 0],
                1 => [1e6, 0, 5e5, 1],
                2 => [double.NaN, 500, 1, 90],
                _ => [],
            };
            season.Sell(Week(week), sold, product);
        }

        return season;
    }
}
