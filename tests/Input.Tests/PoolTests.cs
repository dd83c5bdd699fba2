using System.Globalization;
using GotEval.Contracts;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>Periods that differ in length between the sides, and pooling.</summary>
public class PoolTests
{
    private static readonly InputOptions Weekly = new() { Pool = PoolSpan.Week };

    [Theory]
    [InlineData("2024-03-04", 0)]
    [InlineData("2024-03-03", 6)]
    [InlineData("2024-03-03", 0)]
    [InlineData("2024-03-07", 6)]
    public void Weekly_forecasts_against_days_are_refused_and_the_advice_adds_up_the_right_days(string first, int dated)
    {
        var start = DateOnly.Parse(first, CultureInfo.InvariantCulture);
        var input = Sides(Rows(start.AddDays(dated), 2, i => 70 + i, step: 7), Rows(start, 14, i => 7 + i));

        Assert.Equal(
            [
                $"p {start:O} /: A=70",
                $"p {start:O} actual: A=70",
                $"p {start.AddDays(7):O} /: A=71",
                $"p {start.AddDays(7):O} actual: A=119",
            ],
            Vectors(Advice.Refusal(input, "--pool", "--week-start"))
        );
    }

    [Fact]
    public void Weeks_dated_on_Saturdays_are_not_taken_to_run_from_Monday()
    {
        var input = Sides(Rows(new(2024, 3, 9), 2, _ => 70, step: 7), Rows(new(2024, 3, 3), 14, _ => 10)) with { Options = Weekly };

        Assert.Equal(Weekday.Sunday, Advice.Refusal(input, "--week-start").Options.WeekStart);
    }

    [Fact]
    public void Pooled_months_from_cutoffs_that_drift_are_told_to_count_in_months()
    {
        var input = Sides("", Rows(new(2024, 2, 1), 60, _ => 10)) with
        {
            Forecasts = Text("product,cutoff,period,locale,forecast\np,2024-01-06,2024-02,A,290\np,2024-02-03,2024-03,A,310\n"),
            Options = new() { Pool = PoolSpan.Month },
        };

        Assert.Equal(HorizonStep.Month, Advice.Note(input, "--horizon-step").Options.HorizonStep);
    }

    [Theory]
    [InlineData("2024-02-01", "2024-03-01")]
    [InlineData("2024-02-29", "2024-03-31")]
    [InlineData("Feb 2024", "2024-03")]
    public void Monthly_forecasts_meet_whole_months_and_a_month_covered_in_part_has_no_actuals(string february, string march)
    {
        var input = Advice.Refusal(Sides($"p,{february},A,300\np,{march},A,310\n", Rows(new(2024, 2, 1), 59, _ => 10)), "--pool");

        Assert.Equal(["p 2024-02 /: A=300", "p 2024-02 actual: A=290", "p 2024-03 /: A=310"], Vectors(input));
        Assert.Contains("\"2024-03\", the actuals lack some days", Assert.Single(Summary(input).Notes));
    }

    [Fact]
    public void Daily_forecasts_against_weekly_actuals_are_added_up_too() =>
        Assert.Equal(
            ["p 2024-03-04 /: A=70", "p 2024-03-04 actual: A=66", "p 2024-03-11 /: A=30"],
            Vectors(Advice.Refusal(Sides(Rows(new(2024, 3, 4), 10, _ => 10), "p,2024-W10,A,66\np,2024-W11,A,77\n"), "--pool"))
        );

    [Fact]
    public void Forecasts_of_every_seventh_day_are_scored_as_days_with_a_note()
    {
        var input = Sides(Rows(new(2024, 3, 9), 2, _ => 11, step: 7), Rows(new(2024, 3, 4), 14, _ => 10));

        Assert.Equal([10, 10], Scores.Of(input).Select(score => score.ActualTotal));
        Assert.Contains("--pool none", Assert.Single(Summary(input).Notes));
        Assert.Empty(Summary(input with { Options = new() { Pool = PoolSpan.None } }).Notes);
    }

    [Theory]
    [InlineData(68, 70)]
    [InlineData(12, 10)]
    public void A_lone_forecast_is_a_weeks_or_a_days_by_its_size(double forecast, double actual)
    {
        var input = Sides(Rows(new(2024, 3, 4), 1, _ => forecast), Rows(new(2024, 3, 4), 7, _ => 10));

        Assert.Equal(actual, Assert.Single(Scores.Of(input with { Options = Weekly })).ActualTotal);
        Assert.Equal(actual, Assert.Single(Scores.Of(actual > 10 ? Advice.Refusal(input, "--pool") : input)).ActualTotal);
    }

    [Fact]
    public void With_one_step_only_shared_days_are_added_and_a_product_with_no_sale_keeps_its_forecast()
    {
        var forecasts = Rows(new(2024, 3, 4), 7, _ => 1) + Rows(new(2024, 3, 4), 7, _ => 2).Replace("p,", "q,");
        var input = Sides(forecasts, Rows(new(2024, 3, 4), 3, _ => 5) + "q,2024-03-05,B,4\n", Weekly);

        Assert.Equal(
            ["p 2024-03-04 /: A=3", "p 2024-03-04 actual: A=15", "q 2024-03-04 /: A=6", "q 2024-03-04 actual: B=4"],
            Vectors(input)
        );
        Assert.Contains("only the days that both sides have", Assert.Single(Summary(input).Notes));
    }

    [Fact]
    public void A_shop_that_never_sells_on_sundays_has_whole_weeks() =>
        Assert.Equal(
            [60, 60],
            Scores
                .Of(
                    Sides(
                        "p,2024-W10,A,1\np,2024-W11,A,1\n",
                        Rows(new(2024, 3, 4), 6, _ => 10) + Rows(new(2024, 3, 11), 6, _ => 10),
                        Weekly
                    )
                )
                .Select(score => score.ActualTotal)
        );

    [Fact]
    public void A_day_given_twice_is_still_refused_and_an_unknown_day_makes_its_sum_unknown()
    {
        var days = Rows(new(2024, 3, 4), 2, _ => 1);

        Refused(Sides(days, days + "p,2024-03-05,A,3\n", Weekly), "a second actual", "period \"2024-03-05\"");
        Assert.Equal("p 2024-03-04 actual: A=2 B=NaN", Vectors(Sides(days, days + "p,2024-03-04,B,3\np,2024-03-05,B,NA\n", Weekly))[1]);
    }

    [Theory]
    [InlineData("horizon")]
    [InlineData("cutoff")]
    public void The_days_of_one_origin_become_weeks_ahead(string column)
    {
        var rows =
            from week in Enumerable.Range(0, 2)
            from ahead in Enumerable.Range(1, 14)
            let origin = new DateOnly(2024, 3, 3).AddDays(7 * week)
            select $"p,{origin.AddDays(ahead):O},A,{week + 1},{(column == "cutoff" ? $"{origin:O}" : ahead)}\n";
        var input = Sides("", Rows(new(2024, 3, 4), 14, _ => 1), Weekly) with
        {
            Forecasts = Text($"product,period,locale,forecast,{column}\n{string.Concat(rows)}"),
        };

        Assert.Equal(
            [("1", "2024-03-04", 7, 7), ("1", "2024-03-11", 14, 7), ("2", "2024-03-11", 7, 7)],
            Scores.Of(input).Select(score => (score.Horizon, score.Period, score.ForecastTotal, score.ActualTotal))
        );
    }

    [Fact]
    public void A_model_that_lacks_a_day_is_not_scored_against_the_whole_week()
    {
        var rows = Rows(new(2024, 3, 4), 7, _ => 1).Replace("\n", ",full\n") + Rows(new(2024, 3, 4), 5, _ => 1).Replace("\n", ",short\n");
        var input = Sides("", Rows(new(2024, 3, 4), 7, _ => 2), Weekly) with
        {
            Forecasts = Text("product,period,locale,forecast,model\n" + rows),
        };

        Assert.Equal(["p 2024-03-04 full/: A=7", "p 2024-03-04 actual: A=14"], Vectors(input));
        Assert.Contains("\"short\" cover less", Assert.Single(Summary(input).Notes));
    }

    [Fact]
    public void Periods_that_do_not_add_up_to_the_span_are_refused()
    {
        var days = Rows(new(2024, 3, 4), 84, _ => 10);

        Refused(Sides("p,2024-03,A,300\n", days, Weekly), "months", "--pool month");
        Refused(Sides(Rows(new(2024, 3, 4), 9, _ => 70, step: 7), days, new() { Pool = PoolSpan.Month }), "weeks", "--pool week");
        Refused(Sides(Rows(new(2024, 3, 4), 3, _ => 280, step: 28), days, Weekly), "several weeks long");
        Refused(Sides("p,spring,A,1\n", days, Weekly), "line 2", "cannot be pooled");
        Refused(Sides("p,2024-02,A,300\n", "p,2024-02-01,A,10\n", new() { Pool = PoolSpan.Month }), "No month can be scored");
    }

    [Fact]
    public void Random_days_pool_into_the_sums_of_their_calendar_spans()
    {
        var random = new Random(13);
        for (var trial = 0; trial < 40; trial++)
        {
            var (start, span, weekStart) = (
                new DateOnly(2019, 1, 1).AddDays(random.Next(3000)),
                (PoolSpan)random.Next(1, 4),
                (Weekday)random.Next(7)
            );
            var values = Enumerable.Range(0, random.Next(3, 200)).Select(_ => (double)random.Next(1, 99)).ToArray();
            var rows = Rows(start, values.Length, i => values[i]);

            Assert.Equal(
                values
                    .Index()
                    .GroupBy(day => Label(start.AddDays(day.Index)), day => day.Item)
                    .Select(days => (days.Key, days.Sum(), days.Sum())),
                Scores
                    .Of(Sides(rows, rows, new() { Pool = span, WeekStart = weekStart }))
                    .Select(score => (score.Period, score.ForecastTotal, score.ActualTotal))
            );

            string Label(DateOnly day) =>
                span == PoolSpan.Month ? $"{day.Year}-{day.Month:00}"
                : span == PoolSpan.Quarter ? $"{day.Year}-Q{((day.Month - 1) / 3) + 1}"
                : $"{day.DayOfWeek}" == $"{weekStart}" ? $"{day:O}"
                : Label(day.AddDays(-1));
        }
    }

    private static string Rows(DateOnly first, int count, Func<int, double> value, int step = 1) =>
        string.Concat(Enumerable.Range(0, count).Select(i => FormattableString.Invariant($"p,{first.AddDays(i * step):O},A,{value(i)}\n")));

    private static InputSet Sides(string forecasts, string actuals, InputOptions? options = null) =>
        Set("product,period,locale,forecast\n" + forecasts, "product,period,locale,actual\n" + actuals, options: options);
}
