namespace GotEval.Service.Tests;

[Collection<BazaarTests>]
public sealed class GapTests(Bazaar bazaar)
{
    [Theory]
    [InlineData("/scorecards/many?model=m1", 2)]
    [InlineData("/scorecards/many?model=m1&from=2025-03-06", 1)]
    [InlineData("/scorecards/many/worse?group=food", 2)]
    public async Task A_missing_day_breaks_the_line(string path, int pieces) =>
        Assert.Equal(
            pieces,
            (await bazaar.OpenAsync(path)).All("<div class=\"wide\".*?</div>").Single().All("<polyline[^>]*stroke-width:2.6").Count
        );

    [Fact]
    public async Task The_trend_names_the_missing_day() =>
        Assert.Contains("The scorecard has no scores for 2025-03-05.", (await bazaar.OpenAsync("/scorecards/many")).Text);

    [Theory]
    [InlineData("2025-03-01 2025-03-02 2025-03-05", "2025-03-01 2025-03-02 2025-03-03 2025-03-04 2025-03-05")]
    [InlineData("2025-03-06 2025-03-07 2025-03-10 2025-03-11", "2025-03-06 2025-03-07 2025-03-10 2025-03-11")]
    [InlineData("2025-03-06 2025-03-07 2025-03-11", "2025-03-06 2025-03-07 _ 2025-03-11")]
    [InlineData("2025-03-01 2025-03-08 2025-03-22", "2025-03-01 2025-03-08 2025-03-15 2025-03-22")]
    [InlineData("2025-01-01 2025-02-01 2025-03-01 2025-05-01", "2025-01-01 2025-02-01 2025-03-01 _ 2025-05-01")]
    [InlineData("2024-W51 2024-W52 2025-W01 2025-W03", "2024-W51 2024-W52 2025-W01 _ 2025-W03")]
    [InlineData("8 9 11", "8 9 _ 11")]
    [InlineData("202451 202452 202501", "202451 202452 202501")]
    [InlineData("autumn spring", "autumn spring")]
    [InlineData("2025-03-01", "2025-03-01")]
    public void Missing_periods_are_found_at_the_scorecards_own_pace(string held, string expected)
    {
        var periods = Array.ConvertAll(held.Split(' '), label => new Period(label));

        var labels = new PeriodAxis(periods, new()).Between(periods[0], periods[^1]);

        Assert.Equal(expected, string.Join(' ', labels.Select(label => label is "" ? "_" : label)));
    }
}
