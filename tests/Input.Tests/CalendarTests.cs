using System.Globalization;
using GotEval.Contracts;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>Weeks, quarters, zones, cutoffs, and which of two dates is the period.</summary>
public class CalendarTests
{
    [Theory]
    [InlineData("2024-W10 2024-W11", "2024-03-03 2024-03-10")]
    [InlineData("2025-W53 2026-W01", "2026-01-03 2026-01-10")]
    public void Weeks_that_may_start_on_sunday_ask_and_then_give_the_cdcs(string weeks, string dates) =>
        Assert.Equal(dates.Split(' '), Joined(Advice.Refusal(Periods(weeks.Split(' '), dates.Split(' ')), "--week-start")));

    [Fact]
    public void Sundays_that_fit_iso_weeks_better_are_read_as_their_ends()
    {
        var input = Periods(["2024-W10", "2024-W11"], ["2024-03-10", "2024-03-17"]);

        Assert.Equal(["2024-03-10", "2024-03-17"], Joined(input));
        Assert.Contains("--week-start sunday", Assert.Single(Summary(input).Notes));
    }

    [Theory]
    [InlineData("2023 Q3", "2023Q3", "2023-Q3")]
    [InlineData("q3-2023", "3Q2023", "2023-Q3")]
    [InlineData("T3 2023", "2023-Q3", "2023-Q3")]
    [InlineData("2023 Q3", "2023-07-01", "2023-07-01")]
    [InlineData("2023 Q3", "2023-09-30", "2023-09-30")]
    public void Quarters_join_in_any_spelling(string forecast, string actual, string label) =>
        Assert.Equal([label], Joined(Periods([forecast], [actual])));

    [Theory]
    [InlineData("2024-11-02T04:00:00Z 2024-11-03T04:00:00Z 2024-11-04T05:00:00Z")]
    [InlineData("2024-11-01T18:30:00 2024-11-02T18:30:00 2024-11-03T18:30:00")]
    [InlineData("1730473200 1730559600 1730646000")]
    public void Local_days_saved_in_utc_ask_for_their_zone(string instants)
    {
        string[] days = ["2024-11-02", "2024-11-03", "2024-11-04"];

        Assert.Equal(days, Joined(Advice.Refusal(Periods(instants.Split(' '), days), "--period-zone")));
    }

    [Fact]
    public void An_hour_that_the_clock_shows_twice_stays_two_periods_and_counts_in_horizons()
    {
        var input = Set(
            "period,locale,forecast,cutoff\n2024-10-27T00:00Z,A,1,2024-10-26T23:00Z\n2024-10-27T01:00Z,A,1,2024-10-26T23:00Z\n",
            "period,locale,actual\n2024-10-27T02:00+02:00,A,1\n2024-10-27T02:00+01:00,A,2\n",
            options: new() { PeriodZone = "Europe/Paris" }
        );

        Assert.Equal(
            [("2024-10-27T02:00:00", "1", 1), ("2024-10-27T02:00:00+01:00", "2", 2)],
            Scores.Of(input).Select(score => (score.Period, score.Horizon, score.ActualTotal))
        );
    }

    [Theory]
    [InlineData("2024-03-09,2024-03-05 2024-03-16,2024-03-10 2024-03-23,2024-03-11", "1 1 2")]
    [InlineData("2024-02-01,2024-01-31 2024-03-01,2024-02-02 2024-04-01,2024-02-29", "1 1 2")]
    [InlineData("2024-03-09,2024-03-08T06:10 2024-03-10,2024-03-09T07:45 2024-03-11,2024-03-09T06:00", "1 1 2")]
    public void Cutoffs_that_drift_are_noted_and_the_advice_gives_whole_steps(string rows, string horizons)
    {
        var pairs = rows.Split(' ');
        var input = Periods([], [.. pairs.Select(pair => pair[..10])]) with
        {
            Forecasts = Text("period,cutoff,locale,forecast\n" + string.Concat(pairs.Select(pair => pair + ",A,1\n"))),
        };

        Assert.Equal(horizons.Split(' '), Scores.Of(Advice.Note(input, "--horizon-step")).Select(score => score.Horizon));
    }

    [Fact]
    public void Two_cutoffs_with_one_horizon_are_never_added_up()
    {
        var input = Set(
            "period,cutoff,locale,forecast\n2024-03-09,2024-03-04,A,1\n2024-03-09,2024-03-05,A,2\n",
            "period,locale,actual\n2024-03-09,A,1\n"
        );

        Assert.Empty(Summary(input).Notes);
        var weekly = input with
        {
            Options = new() { HorizonStep = HorizonStep.Week, Duplicates = DuplicateRule.Sum },
        };
        Assert.Equal(["4", "5"], Scores.Of(Advice.Refusal(weekly, "--horizon-step")).Select(score => score.Horizon));
    }

    [Fact]
    public void The_day_of_issue_is_not_taken_as_the_period()
    {
        Assert.Equal(Shop.Expected.Select(score => score with { Horizon = "1" }), Scores.Of(Dated("forecast_date", "ValidFor")));
        Shop.AssertScores(Advice.Refusal(Dated("forecast_date", "Termin"), "--column"));
        Shop.AssertScores(Advice.Note(Dated("date", "delivery"), "--column"));
        Shop.AssertScores(Dated("run_date", "Termin"));

        static InputSet Dated(string issue, string target) =>
            Shop.WithForecasts(
                Shop.Csv($"product,{issue},{target},locale,forecast", row =>
                    $"{row.Product},{row.Period.AddDays(-7):O},{row.Period:O},{row.Locale},{row.Forecast}"
                )
            );
    }

    [Fact]
    public void A_forecast_date_beside_an_earlier_or_a_technical_date_is_the_period()
    {
        var input = Shop.WithForecasts(
            Shop.Csv("product,forecast_date,trained,loaded_at,locale,forecast", row =>
                $"{row.Product},{row.Period:O},2024-12-01,2025-06-01,{row.Locale},{row.Forecast}"
            )
        );

        Shop.AssertScores(input);
        Assert.Empty(Summary(input).Notes);
    }

    private static IEnumerable<string> Joined(InputSet input) => Scores.Of(input).Select(score => score.Period);

    private static InputSet Periods(string[] forecasts, string[] actuals) =>
        Set(
            "period,locale,forecast\n" + string.Concat(forecasts.Select(period => period + ",A,1\n")),
            "period,locale,actual\n" + string.Concat(actuals.Select(period => period + ",A,1\n"))
        );

    [Theory]
    [InlineData("202412 202501", "2024-12-31 2025-01-31", null)]
    [InlineData("202512 202513", "2025-W12 2025-W13", null)]
    [InlineData("202501 202502", "2025-01-31 2025-02-28", "--date-format")]
    [InlineData("202502 202503", "2025-01-06 2025-01-13", "--week-start")]
    public void Six_digits_are_months_or_weeks_as_they_or_the_user_say(string numbered, string periods, string? option)
    {
        var input = Set(Table("forecast", numbered), Table("actual", periods));

        Assert.Equal(
            Vectors(Set(Table("forecast", periods), Table("actual", periods))),
            Vectors(option is null ? input : Advice.Refusal(input, option))
        );

        static string Table(string value, string labels) =>
            $"period,locale,{value}\n" + string.Concat(labels.Split(' ').Select((label, i) => $"{label},A,{i + 1}\n"));
    }

    [Theory]
    [InlineData("week_of", 1)]
    [InlineData("week_end", 0)]
    public void A_plain_date_beside_a_later_week_may_be_the_day_of_issue(string column, int notes)
    {
        var input = Shop.WithForecasts(
            Shop.Csv($"date,product,{column},locale,forecast", row =>
                $"{row.Period.AddDays(-7):O},{row.Product},{row.Period:O},{row.Locale},{row.Forecast}"
            )
        );

        Assert.Equal(
            notes,
            Summary(input).Notes.Count(note => note.Contains($"--column forecasts.period={column}", StringComparison.Ordinal))
        );
    }
}
