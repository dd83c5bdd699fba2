using System.Globalization;
using GotEval.Contracts;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>Several rows for one key: quantiles, samples, revisions and copies, and the advice for each.</summary>
public class RepeatTests
{
    private const string Keys = "product,period,locale";

    [Theory]
    [InlineData("quantile_level", "0.25", "0.50", "NA")]
    [InlineData("Percentile", "P10", "P50", "P90")]
    [InlineData("q", "0.05", "0.5", "0.95")]
    public void Of_quantiles_in_rows_the_median_is_the_forecast(string column, string low, string half, string other)
    {
        var input = Forecasts(column, row => [(other, 9999), (half, row.Forecast), (low, 1)]);

        Shop.AssertScores(input);
        Assert.All(Scores.Of(input with { Options = new() { Where = [$"{column}={low}"] } }), score =>
            Assert.Equal(3, score.ForecastTotal)
        );
    }

    [Fact]
    public void Quantiles_with_no_median_are_refused_under_any_rule() =>
        Refused(
            Forecasts("quantile", _ => [("0.1", 1), ("0.9", 2)]) with
            {
                Options = new() { Duplicates = DuplicateRule.Sum },
            },
            "no median",
            "--where"
        );

    [Fact]
    public void Samples_give_their_mean_and_one_drawn_twice_is_refused()
    {
        Shop.AssertScores(Forecasts("sample_id", row => [("1", row.Forecast - 8), ("2", row.Forecast + 8)]));
        Refused(Forecasts("sample_id", _ => [("1", 1), ("1", 2)]), "a second forecast");
    }

    [Theory]
    [InlineData("quantile_level", "0.5", "0.9")]
    [InlineData("sample_id", "1", "2")]
    public void The_actual_beside_each_quantile_or_sample_counts_once(string column, string one, string other) =>
        Shop.AssertScores(
            Shop.Clean with
            {
                Forecasts = [],
                Actuals = [],
                Data = Text($"{Keys},{column},predicted,observed\n" + Shop.Lines(row => [Line(row, one), Line(row, other)])),
            }
        );

    [Theory]
    [InlineData("as_of", "2025-02-01", "2025-02-15", "2025-02-14")]
    [InlineData("vintage", "31/01/2025", "13/02/2025", "2025-01-31")]
    [InlineData("issue", "202505", "202506", "2025-02-01")]
    public void Of_revisions_the_newest_counts_or_the_newest_up_to_a_date(string column, string early, string late, string between)
    {
        Shop.AssertScores(Actuals(column, row => [(late, row.Actual), (early, 1)]));
        Shop.AssertScores(Actuals(column, row => [(early, row.Actual), (late, 1)]) with { Options = new() { AsOf = between } });
        Refused(Actuals(column, row => [(late, row.Actual)]) with { Options = new() { AsOf = between } }, "published after");
    }

    [Fact]
    public void As_of_needs_dates_of_publication_and_a_wines_vintage_is_none() =>
        Refused(Actuals("vintage", row => [("2019", row.Actual)]) with { Options = new() { AsOf = "2025-01-01" } }, "--column as_of=NAME");

    [Fact]
    public void Advice_follows_the_column_that_tells_the_rows_apart()
    {
        Follow(Actuals("Last updated", row => [("2025-03-01", row.Actual), ("2025-02-01", 1)]), "--column");
        Follow(Actuals("Measure", row => [("Budget 25", 1), ("Units sold", row.Actual)]), "--where");
        Follow(Forecasts("alpha", row => [("0.1", 1), ("0.5", row.Forecast)]), "--where");
        Shop.AssertScores(Advice.Refusal(Actuals("channel", row => [("web", 7), ("till", row.Actual - 7)]), "--duplicates"));

        static void Follow(InputSet input, string option)
        {
            Assert.DoesNotContain("--duplicates", Refused(input).Message);
            Shop.AssertScores(Advice.Refusal(input, option));
        }
    }

    [Fact]
    public void Forecast_and_actual_as_rows_of_one_file_are_parted_even_when_they_lie_far_apart()
    {
        var filler = string.Concat(Enumerable.Range(0, 3000).Select(i => $"x{i},2025-01-06,01,Plan,1\n"));
        var file = Stored(
            $"{Keys},Art,value\n"
                + Shop.Lines(row => [$"{row.Product},{row.Period:O},{row.Locale},Plan,{row.Forecast}"])
                + filler
                + Shop.Lines(row => [$"{row.Product},{row.Period:O},{row.Locale},Ist,{row.Actual}"])
        );

        Shop.AssertScores(Advice.Refusal(Shop.Clean with { Forecasts = file, Actuals = file }, "--where", "--where"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void Of_extracts_that_overlap_the_later_wins(double revision)
    {
        var input = Shop.Clean with { Actuals = [.. Extract("b.csv", skippedDay: 6, 0), .. Extract("a.csv", skippedDay: 20, revision)] };

        Assert.DoesNotContain("sum", Refused(input).Message);
        Shop.AssertScores(Advice.Refusal(input, "--duplicates"));
        Assert.Equal(["6 rows gave way to a later one with the same key."], Summary(Advice.Refusal(input, "--duplicates")).Notes);

        static IReadOnlyList<InputSource> Extract(string name, int skippedDay, double off) =>
            Stored(
                $"{Keys},actual,batch\n"
                    + Shop.Lines(row =>
                        row.Period.Day == skippedDay
                            ? []
                            : [$"{row.Product},{row.Period:O},{row.Locale},{row.Actual + (row.Period.Day == 13 ? off : 0)},{name}"]
                    ),
                name
            );
    }

    [Fact]
    public void Within_a_file_the_later_line_wins() =>
        Shop.AssertScores(
            Actuals("remark", row => [("", 9999), ("", 1), ("", row.Actual)]) with
            {
                Options = new() { Duplicates = DuplicateRule.Last },
            }
        );

    [Theory]
    [InlineData("Kind", "must be COLUMN=VALUE")]
    [InlineData("knid=a", "no file has")]
    [InlineData("forecasts.kind=a", "no file of the forecasts has")]
    [InlineData("kind=b", "no row has \"b\" in the column \"kind\", which has \"a\"")]
    public void A_filter_that_fits_nothing_is_refused(string filter, string problem) =>
        Refused(Actuals("kind", row => [("a", row.Actual)]) with { Options = new() { Where = [filter] } }, problem);

    [Fact]
    public void Values_of_one_column_are_alternatives_and_any_table_can_be_filtered()
    {
        var input = Actuals("kind", row => [(row.Locale == "01" ? "A" : "b", row.Actual), ("c", 1)]) with
        {
            Locales = Text(Shop.Locales.Replace("longitude", "longitude,open").Replace("5\n", "5,yes\n") + "99,1.5,2.5,no\n"),
            Options = new() { Where = ["kind=a", "actuals.kind=b", "locales.open=yes"] },
        };

        Shop.AssertScores(input);
    }

    private static FormattableString Line(Shop.Row row, string variant) =>
        $"{row.Product},{row.Period:O},{row.Locale},{variant},{row.Forecast},{row.Actual}";

    private static InputSet Forecasts(string column, Func<Shop.Row, (string, double)[]> rows) =>
        Shop.Clean with
        {
            Forecasts = Table("forecast", column, rows),
        };

    private static InputSet Actuals(string column, Func<Shop.Row, (string, double)[]> rows) =>
        Shop.Clean with
        {
            Actuals = Table("actual", column, rows),
        };

    private static IReadOnlyList<InputSource> Table(string value, string column, Func<Shop.Row, (string Kind, double Value)[]> rows) =>
        Stored(
            $"{Keys},{column},{value}\n"
                + Shop.Lines(row =>
                    rows(row).Select(one => (FormattableString)$"{row.Product},{row.Period:O},{row.Locale},{one.Kind},{one.Value}")
                )
        );

    [Theory]
    [InlineData("stat", "lower", "mean", "upper")]
    [InlineData("level", "10%", "50%", "90%")]
    public void Of_a_band_and_its_middle_the_advice_keeps_the_middle(string column, string low, string middle, string high)
    {
        var rows = Shop.Lines(row =>
            [
                $"{row.Product},{row.Period:O},{row.Locale},{low},1",
                $"{row.Product},{row.Period:O},{row.Locale},{middle},{row.Forecast}",
                $"{row.Product},{row.Period:O},{row.Locale},{high},9000",
            ]
        );

        Shop.AssertScores(
            Advice.Refusal(Shop.Clean with { Forecasts = Stored($"product,period,locale,{column},forecast\n{rows}") }, "--where")
        );
    }

    [Theory]
    [InlineData("revision", 9, true)]
    [InlineData("as_of", 45_700, false)]
    public void Numbered_editions_give_the_newest_even_of_keys_that_were_never_revised(string column, int first, bool needsAdvice)
    {
        var rows = Shop.Lines(row =>
            row.Locale == "06"
                ? [$"{row.Product},{row.Period:O},06,{row.Actual},{first + 1}", $"{row.Product},{row.Period:O},06,7,{first}"]
                : [$"{row.Product},{row.Period:O},{row.Locale},{row.Actual},{first}"]
        );
        var input = Shop.Clean with { Actuals = Stored($"product,period,locale,actual,{column}\n{rows}") };

        Shop.AssertScores(needsAdvice ? Advice.Refusal(input, "--column") : input);
    }

    [Fact]
    public void One_stray_level_does_not_hide_a_column_of_quantiles() =>
        Assert.Contains(
            "p 1 /: A=5",
            Vectors(
                Set(
                    "product,period,locale,quantile,forecast\np,1,A,about 0.1,1\np,1,A,0.5,5\np,1,A,0.9,9\n",
                    "product,period,locale,actual\np,1,A,1\n"
                )
            )
        );
}
