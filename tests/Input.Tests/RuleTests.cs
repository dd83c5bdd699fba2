using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using GotEval.Contracts;
using GotEval.Input;
using GotEval.Input.Reading;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>What the rows of a clean file mean.</summary>
public class RuleTests
{
    private const string F = "product,period,locale,forecast\n";
    private const string A = "product,period,locale,actual\n";
    private const string Forecasts = F + "p,1,A,3\np,1,B,1\n";
    private const string Actuals = A + "p,1,A,1\np,1,B,3\n";

    [Fact]
    public void The_worked_example_scores_50()
    {
        var score = Assert.Single(Scores.Of(Set(Forecasts, Actuals)));

        Assert.Equal(("", "", "p", "1"), (score.Model, score.Horizon, score.Product, score.Period));
        Assert.Equal(50, score.Got, 1e-9);
    }

    [Fact]
    public void Values_stay_raw_and_absent_rows_stay_absent() =>
        Assert.Equal(
            ["p 1 /: B=-2", "p 1 actual: A=NaN B=NaN", "q 1 /: A=NaN B=0", "r 1 actual: A=1"],
            Vectors(Set(F + "q,1,B,-0\np,1,B,-2\nq,1,A,\n", A + "r,1,A,1\np,1,B,NA\np,1,A,NaN\n"))
        );

    [Fact]
    public void Keys_come_in_stored_order_and_series_in_theirs() =>
        Assert.Equal(
            ["b 10 m/2: A=3", "b 10 m/10: A=2", "b 10 n/1: A=1", "B 9 m/1: A=5", "a 9 m/1: A=4", "a 9 actual: A=1"],
            Vectors(Set("model,horizon," + F + "n,1,b,10,A,1\nm,10,b,10,A,2\nm,2,b,10,A,3\nm,1,a,9,A,4\nm,1,B,9,A,5\n", A + "a,9,A,1\n"))
        );

    [Fact]
    public void A_negative_can_be_refused()
    {
        var error = Refused(
            Set(F + "p,1,A,3\np,1,B,-1\n", Actuals, options: new() { Negative = NegativeRule.Fail }),
            "\"-1\" is negative",
            "--negative clip"
        );

        var place = Assert.IsType<InputException>(error);
        Assert.Equal(("forecasts.csv", 3L, "forecast"), (place.File, place.Line, place.Column));
    }

    [Theory]
    [InlineData("inf", "is infinite")]
    [InlineData("-Infinity", "is infinite")]
    [InlineData("1e999", "is infinite")]
    [InlineData("12 kg", "is not a number")]
    [InlineData("#DIV/0!", "is not a number")]
    [InlineData("--", "is not a number")]
    public void A_bad_value_is_refused_with_its_place(string value, string problem) =>
        Refused(Set(Forecasts, A + $"p,1,A,1\np,1,B,{value}\n"), "actuals.csv, line 3, column \"actual\"", problem);

    [Fact]
    public void A_repeated_key_names_both_lines() =>
        Refused(Set(Forecasts + "q,1,A,1\np,1,A,3\n", Actuals), "forecasts.csv, line 5", "line 2", "locale \"A\"", "--duplicates sum");

    [Fact]
    public void A_key_repeated_in_another_file_names_both_files() =>
        Refused(
            Set(Forecasts, Actuals) with
            {
                Forecasts = [.. Text(Forecasts, "one.csv"), .. Text(Forecasts, "two.csv")],
            },
            "two.csv, line 2",
            "one.csv, line 2",
            "--model-from-file-name"
        );

    [Theory]
    [InlineData("0.1", "0.2", "0.3")]
    [InlineData("0.3", "0.2", "0.1")]
    [InlineData("0.2", "0.3", "0.1")]
    public void Repeated_keys_add_up_to_the_same_bits_in_any_order(string first, string second, string third)
    {
        var input = Set(F + $"p,1,A,{first}\np,1,A,{second}\np,1,A,{third}\n", Actuals, options: new() { Duplicates = DuplicateRule.Sum });

        Assert.Equal("p 1 /: A=0.6000000000000001", Vectors(input)[0]);
        Assert.Equal(2, Summary(input).SummedRows);
    }

    [Fact]
    public void An_unknown_locale_is_named_and_can_be_ignored()
    {
        var input = Set(Forecasts + "p,1,US,4\n", Actuals + "p,1,us,4\n");
        Refused(input, "forecasts.csv, line 4, column \"locale\"", "--ignore-locale US");

        input = input with { Options = new() { IgnoredLocales = ["US"] } };
        Assert.Equal(Scores.Of(Set(Forecasts, Actuals)), Scores.Of(input));
        Assert.Equal(2, Summary(input).IgnoredRows);
    }

    [Fact]
    public void An_ignored_locale_leaves_the_locale_table_too()
    {
        using var input = InputReader.Read(
            Set(Forecasts + "p,1,US,4\n", Actuals, TwoLocales + "US,,\n", new() { IgnoredLocales = ["US"] }),
            null,
            default
        );

        Assert.Equal(["A", "B"], input.Geography.Locales.Select(locale => locale.Id));
    }

    [Theory]
    [InlineData(",1,A,1", "product")]
    [InlineData("p,,A,1", "period")]
    [InlineData("p,1,,1", "locale")]
    public void An_empty_key_is_refused(string row, string column) =>
        Refused(Set(Forecasts + row, Actuals), $"line 4, column \"{column}\"", "is empty");

    [Fact]
    public void No_join_shows_keys_from_both_sides() =>
        Refused(
            Set(Forecasts, Actuals.Replace("p,1", "p,2")),
            "No forecast finds any actuals",
            "(\"p\", \"1\")",
            "(\"p\", \"2\")",
            "share no period"
        );

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("\n\n", "is empty")]
    [InlineData(F, "no rows")]
    [InlineData("product,period,forecast\np,1,3\n", "--column locale=NAME")]
    [InlineData(Actuals, "swapped")]
    public void A_table_that_is_not_there_is_refused(string forecasts, string part) =>
        Refused(Set(forecasts, Actuals), "forecasts.csv", part);

    [Fact]
    public void Users_text_is_escaped_and_shortened_in_messages()
    {
        var error = Refused(Set(Forecasts + $"p,1,\"\u001b[2Jx\ny{new string('z', 500)}\",1\n", Actuals), "\\u001b[2Jx\\nyzzz");

        Assert.InRange(error.Message.Length, 0, 400);
    }

    [Fact]
    public void The_summary_has_each_files_hash_and_rows() =>
        Assert.Equal(
            [
                new("forecasts", "forecasts.csv", Hash(Forecasts), 2),
                new("actuals", "actuals.csv", Hash(Actuals), 2),
                new InputFile("locales", "locales.csv", Hash(TwoLocales), 2),
            ],
            Summary(Set(Forecasts, Actuals)).Files
        );

    [Fact]
    public void Rows_from_memory_score_like_files() =>
        Assert.Equal(
            Scores.Of(
                Set(
                    F + "\"a \"\"b\"\", c\",1,A,3.125\n\"a \"\"b\"\", c\",1,B,1\n",
                    A + "\"a \"\"b\"\", c\",1,A,1\n\"a \"\"b\"\", c\",1,B,3\n"
                )
            ),
            Scores.Of(
                new InputSet
                {
                    Forecasts =
                    [
                        InputSource.FromRows([
                            new ForecastRow("a \"b\", c", "1", "first", 3.125),
                            new ForecastRow("a \"b\", c", "1", "B", 1),
                        ]),
                    ],
                    Actuals = [InputSource.FromRows([new ActualRow("a \"b\", c", "1", "A", 1), new ActualRow("a \"b\", c", "1", "B", 3)])],
                    Locales =
                    [
                        InputSource.FromRows([new Locale("A") { Aliases = ["first"] }, new Locale("B", X: 100)], GeographyKind.Euclidean),
                    ],
                    Options = new() { DecimalMark = DecimalMark.Comma },
                }
            )
        );

    [Fact]
    public void Options_round_trip_as_json()
    {
        var options = new InputOptions
        {
            Negative = NegativeRule.Fail,
            IgnoredLocales = ["US"],
            Columns = ["locale=store"],
            DateFormat = "dmy",
            CostPower = 2,
        };

        var json = JsonSerializer.Serialize(options, JsonSerializerOptions.Web);

        Assert.Contains("\"negative\":\"fail\"", json);
        Assert.Equivalent(options, JsonSerializer.Deserialize<InputOptions>(json, JsonSerializerOptions.Web), strict: true);
        Assert.Equivalent(
            new InputOptions(),
            JsonSerializer.Deserialize<InputOptions>("""{"columns":null}""", JsonSerializerOptions.Web),
            strict: true
        );
    }

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    [Fact]
    public void An_ignored_product_leaves_every_table_whatever_its_rows_hold()
    {
        var options = new InputOptions { IgnoredProducts = [" the\u0301 ", "crème"] };
        var input = Shop.WithActuals(Shop.Actuals + "thé,2025-01-06,nowhere,lots\n") with { Options = options };

        Assert.Equal(Shop.Expected.Where(score => score.Product == "tea"), Scores.Of(input));
        Assert.Contains("actuals.csv: skipped 10 rows of ignored products (first at line 2).", Summary(input).Notes);
        Refused(Shop.Clean with { Options = new() { IgnoredProducts = ["crème", "tea"] } }, "every row", "--ignore-product");
    }
}
