using System.Globalization;
using GotEval.Contracts;
using GotEval.Input;
using GotEval.Input.Reading;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

public class PeriodTests
{
    private static readonly string[] Formats =
    [
        "yyyy-MM-dd",
        "yyyy-M-d",
        "yyyy/MM/dd",
        "yyyyMMdd",
        "yyyy-MM-dd 00:00:00",
        "yyyy-MM-dd'T00:00:00.000Z'",
        "yyyy-MM-dd'T00:00:00-05:00'",
        "yyyy-MM-dd'T05:30:00+0530'",
        "yyyy-MM-dd '00:00:00 UTC'",
        "M/d/yyyy",
        "MM/dd/yy",
        "M/d/yyyy '12:00:00 AM'",
        "dd/MM/yyyy",
        "d.M.yyyy",
        "dd.MM.yy",
        "dd-MM-yyyy 00:00",
        "d MMM yyyy",
        "dd-MMM-yy",
        "MMM d, yyyy",
        "dddd, MMMM d, yyyy",
        "ddMMMyyyy",
        "yyyy-MMM-dd",
        "yyyy年M月d日",
    ];

    public static TheoryData<string> FormatNames => [.. Formats];

    [Theory]
    [MemberData(nameof(FormatNames))]
    public void Any_usual_date_joins_with_iso(string format) =>
        Shop.AssertScores(ShopWith(date => date.ToString(format, CultureInfo.InvariantCulture)));

    [Fact]
    public void Counted_days_and_weeks_join_with_iso()
    {
        Shop.AssertScores(ShopWith(date => date.ToOADate().ToString(CultureInfo.InvariantCulture)));
        Shop.AssertScores(ShopWith(date => $"{(long)(date - DateTime.UnixEpoch).TotalSeconds}"));
        Shop.AssertScores(ShopWith(date => $"{(long)(date - DateTime.UnixEpoch).TotalMilliseconds}"));
        Shop.AssertScores(ShopWith(date => $"2025-W{ISOWeek.GetWeekOfYear(date):00}"));
        Shop.AssertScores(ShopWith(date => $"2025-W{ISOWeek.GetWeekOfYear(date):00}-1"));
    }

    [Theory]
    [InlineData("2025W3|2025-w04", "2025-W03|Week 4, 2025", "2025-W03|2025-W04")]
    [InlineData("2025-W01|2025-W02", "2025-01-04|2025-01-11", "2025-01-04|2025-01-11")]
    [InlineData("January 2025|Feb 2025", "2025-01|2/2025", "2025-01|2025-02")]
    [InlineData("Jan-25|Feb-25", "2025-01-31|2025-02-28", "2025-01-31|2025-02-28")]
    [InlineData("2025-01|2025-02", "2025-01-01|2025-02-01", "2025-01-01|2025-02-01")]
    [InlineData("3. März 2025|1er août 2025", "3rd March 2025|1 de agosto de 2025", "2025-03-03|2025-08-01")]
    [InlineData("1.0|2.0", "01|2", "1|2")]
    [InlineData("01|02", "01|02", "01|02")]
    [InlineData("45663|45670", "45663|45670", "45663|45670")]
    [InlineData("2025.1|2025.10", "2025.1|2025.10", "2025.1|2025.10")]
    [InlineData("2025-13|2025-3", "2025-13|2025-3", "2025-13|2025-3")]
    [InlineData("Q1|spring", "Q1|spring", "Q1|spring")]
    [InlineData("01/01/2025|02/02/2025", "2025-01-01|2025-02-02", "2025-01-01|2025-02-02")]
    [InlineData("2025-01-06 00:00|2025-01-06 13:00", "6 Jan 2025 12 AM|6 Jan 2025 1:00 PM", "2025-01-06T00:00:00|2025-01-06T13:00:00")]
    [InlineData(
        "2025-11-02T01:00-04:00|2025-11-02T01:00-05:00",
        "2025-11-02T05:00Z|2025-11-02T06Z",
        "2025-11-02T05:00:00|2025-11-02T06:00:00"
    )]
    [InlineData("45663|45663.041666667", "2025-01-06T00:00|2025-01-06T01:00", "2025-01-06T00:00:00|2025-01-06T01:00:00")]
    public void Two_spellings_join_under_one_label(string forecasts, string actuals, string labels)
    {
        var scores = Scores.Of(Periods(forecasts.Split('|'), actuals.Split('|')));

        Assert.Equal(labels.Split('|'), scores.Select(score => score.Period));
        Assert.Equal([0, 25], scores.Select(score => Math.Round(score.Got, 6)));
    }

    [Fact]
    public void A_days_total_does_not_join_its_first_hour() =>
        Refused(Periods(["2025-01-06 00:00", "2025-01-06 01:00"], ["2025-01-06"]), "share no period");

    [Fact]
    public void Day_and_month_are_not_guessed_even_from_the_other_file() =>
        Refused(
            Periods(["01/02/2025"], ["2025-02-01"]),
            "line 2, column \"period\"",
            "2025-02-01 or 2025-01-02",
            "--date-format dmy or --date-format mdy"
        );

    [Theory]
    [InlineData("01/02/2025", "dmy", "2025-02-01")]
    [InlineData("01/02/2025", "mdy", "2025-01-02")]
    [InlineData("01/02/2025", "dd/MM/yyyy", "2025-02-01")]
    [InlineData("1/2/2025", "MM/DD/YYYY", "2025-01-02")]
    [InlineData("01/02/2025", "%d/%m/%Y", "2025-02-01")]
    [InlineData("25/02/01", "ymd", "2025-02-01")]
    [InlineData("01022025", "ddmmyyyy", "2025-02-01")]
    [InlineData("202502", "yyyyMM", "2025-02")]
    [InlineData("45689", "excel", "2025-02-01")]
    [InlineData("01/02/2025", "label", "01/02/2025")]
    public void The_option_settles_a_date(string written, string option, string label) =>
        Assert.Equal(label, Assert.Single(Scores.Of(Periods([written], [written], option))).Period);

    [Fact]
    public void The_option_leaves_a_file_that_proves_the_other_order() =>
        Assert.Equal("2025-02-01", Assert.Single(Scores.Of(Periods(["01/02/2025"], ["02/01/2025", "02/15/2025"], "dmy"))).Period);

    [Theory]
    [InlineData("13/01/2025|01/14/2025", null, "has the month first, but \"13/01/2025\" on line 2 has the day first")]
    [InlineData("2025-02-30", null, "not a date that the calendar has")]
    [InlineData("31/02/2025", null, "not a date that the calendar has")]
    [InlineData("25-01-13|25-01-20", null, "--date-format ymd")]
    [InlineData("01/14/2025", "dmy", "as --date-format says")]
    [InlineData("1", "soon", "is not known")]
    public void Dates_that_cannot_be_trusted_are_refused(string written, string? option, string problem) =>
        Refused(Periods(written.Split('|'), ["2025-01-13"], option), problem);

    [Fact]
    public void Random_dates_in_any_format_are_read_exactly_or_ask_and_are_then_read_exactly()
    {
        var (random, asked) = (new Random(13), 0);
        for (var trial = 0; trial < 700; trial++)
        {
            var format = Formats[trial % Formats.Length];
            var (start, step) = (new DateTime(1990, 1, 1).AddDays(random.Next(20_000)), random.Next(1, 32));
            var dates = Enumerable.Range(0, random.Next(1, 5)).Select(i => start.AddDays(i * step)).ToList();
            var written = dates.ConvertAll(date => date.ToString(format, CultureInfo.InvariantCulture));
            var iso = dates.ConvertAll(date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture));
            try
            {
                Assert.Equal(iso, Scores.Of(Periods(written, written)).Select(score => score.Period));
            }
            catch (InputException e) when (e.Message.Contains("Give --date-format"))
            {
                asked++;
                Assert.Equal(iso, Scores.Of(Periods(written, iso, format[0] == 'd' ? "dmy" : "mdy")).Select(score => score.Period));
            }
        }

        Assert.InRange(asked, 5, 70);
    }

    [Fact]
    public void Any_text_is_a_period_or_a_clear_refusal()
    {
        string[] pieces =
        [
            "0",
            "1",
            "12",
            "31",
            "53",
            "2025",
            "9999",
            "0000",
            "-",
            "/",
            ".",
            " ",
            "T",
            ":",
            "W",
            "Z",
            "+",
            "Jan",
            "pm",
            "24:00",
            "99999999999",
        ];
        var random = new Random(14);
        for (var trial = 0; trial < 4000; trial++)
        {
            var text = string.Concat(random.GetItems(pieces, random.Next(1, 9)));

            var error = Record.Exception(() =>
                InputReader.FindPeriod(text, [new("2025-01-06"), new(trial % 2 == 0 ? "2025-W53" : "2025-01-13")])
            );

            Assert.True(error is null or BadInputException, $"{text}: {error}");
        }
    }

    [Theory]
    [InlineData("2025-01-11", "2025-01-11")]
    [InlineData("1/11/2025", "2025-01-11")]
    [InlineData("11 Jan 2025", "2025-01-11")]
    [InlineData("2025-W02", "2025-01-11")]
    [InlineData("2025-01-12", null)]
    [InlineData("31/31/2025", null)]
    public void A_typed_period_is_found_among_a_runs(string typed, string? label) =>
        Assert.Equal(label, InputReader.FindPeriod(typed, [new("2025-01-04"), new("2025-01-11")])?.Label);

    [Fact]
    public void A_typed_period_that_fits_two_is_refused() =>
        Assert.Contains(
            "2025-11-01 or 2025-01-11",
            Assert.Throws<BadInputException>(() => InputReader.FindPeriod("1/11/2025", [new("2025-01-11"), new("2025-11-01")])).Message
        );

    private static InputSet ShopWith(Func<DateTime, string> spell) =>
        Shop.WithForecasts(
            Shop.Csv("product,period,locale,forecast", row =>
                $"{row.Product},\"{spell(row.Period.ToDateTime(default))}\",{row.Locale},{row.Forecast}"
            )
        );

    /// <summary>The first period's forecast is perfect, and each later one is worse.</summary>
    private static InputSet Periods(IEnumerable<string> forecasts, IEnumerable<string> actuals, string? option = null) =>
        Set(
            "period,locale,forecast\n"
                + string.Concat(forecasts.Select((period, i) => $"\"{period}\",A,{1 + (2 * i)}\n\"{period}\",B,1\n")),
            "period,locale,actual\n" + string.Concat(actuals.Select(period => $"\"{period}\",A,1\n\"{period}\",B,1\n")),
            options: new() { DateFormat = option }
        );
}
