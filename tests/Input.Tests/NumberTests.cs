using System.Globalization;
using GotEval.Contracts;
using GotEval.Input;
using GotEval.Input.Fields;
using GotEval.Input.Reading;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

public class NumberTests
{
    private static readonly (string Decimal, string Thousands)[] Styles =
    [
        (".", ""),
        (".", ","),
        (".", "'"),
        (".", " "),
        (",", ""),
        (",", "."),
        (",", "\u00a0"),
        (",", "\u202f"),
    ];

    [Theory]
    [InlineData(";", ",", "", "0.##")]
    [InlineData(";", ",", ".", "#,0.00")]
    [InlineData(";", ",", "\u00a0", "#,0.##")]
    [InlineData(",", ".", ",", "#,0.##")]
    [InlineData(",", ",", ".", "#,0.##")]
    [InlineData("\t", ".", "'", "#,0.000")]
    [InlineData(",", ".", "", "0.#####E+00")]
    [InlineData(";", ",", "", "0.#####e0")]
    public void Any_usual_style_gives_the_same_scores(string separator, string mark, string thousands, string format) =>
        Shop.AssertScores(Shop.WithForecasts(Shop.Csv(string.Join(separator, "product", "period", "locale", "forecast"), row =>
                {
                    var forecast = row.Forecast.ToString(format, Style(mark, thousands));
                    return $"{row.Product}{separator}{row.Period:O}{separator}{row.Locale}{separator}\"{forecast}\"";
                })));

    [Theory]
    [InlineData(';', "1.234 12,5", "1234 12.5")]
    [InlineData(';', "1.234 12.5", "1.234 12.5")]
    [InlineData(';', "1,234 0,125", "1.234 0.125")]
    [InlineData(';', "1,234 1,234,567", "1234 1234567")]
    [InlineData(';', "-1.234 1.234.567", "-1234 1234567")]
    [InlineData(',', "1.234 7", "1.234 7")]
    [InlineData(',', "1,234 7", "1234 7")]
    [InlineData(',', "12,34,567 (5) 5- \u22125 +5 １２ .5 5.", "1234567 -5 -5 -5 5 12 0.5 5")]
    [InlineData(',', "n/a #N/A NULL <NA> nan 1", "NaN NaN NaN NaN NaN 1")]
    [InlineData('\t', "1.234 56.789", "1.234 56.789")]
    public void The_whole_column_decides(char separator, string written, string read) =>
        Assert.Equal(read.Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture)), Read(written.Split(' '), separator));

    [Theory]
    [InlineData(';', "1.234", 1.234, 1234)]
    [InlineData(';', "1,234", 1234, 1.234)]
    [InlineData('\t', "1.234", 1.234, 1234)]
    public void A_column_that_reads_both_ways_asks(char separator, string value, double byPoint, double byComma)
    {
        Refused(Column(["7", value], separator), "line 3", $"\"{value}\"", "--decimal point or --decimal comma");
        Assert.Equal([7, byPoint], Read(["7", value], separator, DecimalMark.Point));
        Assert.Equal([7, byComma], Read(["7", value], separator, DecimalMark.Comma));
    }

    [Theory]
    [InlineData(".")]
    [InlineData(",")]
    public void A_long_column_of_whole_numbers_shows_its_thousands(string thousands)
    {
        var values = Enumerable.Range(1, 40).Select(i => 125.0 * i).ToArray();
        var written = Array.ConvertAll(values, value => value.ToString("#,0", Style("?", thousands)));

        Assert.Equal(values, Read(written, ';'));
        Refused(Column([.. written, "1234"], ';'), "--decimal");
        Refused(Column([.. written.Select(text => text[..^1] + "1")], ';'), "--decimal");
    }

    [Fact]
    public void A_column_with_both_marks_is_refused() =>
        Refused(Column(["1,5", "2", "2.5"], ';'), "line 4", "\"2.5\"", "\"1,5\" on line 2");

    [Fact]
    public void Each_column_has_its_own_mark_and_an_undecided_one_follows_the_rest()
    {
        Assert.Equal(["all 1 /: A=1.5 B=1.234", "all 1 actual: A=2.5 B=1234"], Vectors(Both("1;A;1,5;2.5\n1;B;1,234;1,234\n")));
        Assert.Equal(["all 1 /: A=1.5", "all 1 actual: A=1234"], Vectors(Both("1;A;1,5;1.234\n")));

        static InputSet Both(string rows) => new() { Data = Text("period;locale;forecast;actual\n" + rows), Locales = Text(TwoLocales) };
    }

    [Theory]
    [InlineData("1,23,4")]
    [InlineData("1.2.3")]
    [InlineData("1 23")]
    [InlineData("1,234.5,6")]
    [InlineData("--1")]
    [InlineData("1e")]
    [InlineData("e5")]
    [InlineData(".")]
    [InlineData("0x10")]
    [InlineData("5%")]
    [InlineData("1-2")]
    public void Other_text_is_no_number(string text) => Assert.False(NumberText.TryParse(text, out _, out _));

    [Fact]
    public void Any_double_reads_exactly_as_the_framework_reads_it()
    {
        var random = new Random(11);
        for (var i = 0; i < 50_000; i++)
        {
            var number =
                i % 2 == 0
                    ? BitConverter.Int64BitsToDouble(random.NextInt64(0x7fe0_0000_0000_0000))
                    : random.NextDouble() * Math.Pow(10, random.Next(-3, 19));
            var text = (i % 3 == 0 ? -number : number).ToString(i % 2 == 0 ? "R" : $"F{random.Next(0, 19)}", CultureInfo.InvariantCulture);

            Assert.True(NumberText.TryParse(text, out var read, out _), text);
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), read);
        }
    }

    [Fact]
    public void A_random_column_in_any_style_is_read_exactly_or_asks_and_is_then_read_exactly()
    {
        var (random, asked) = (new Random(12), 0);
        for (var trial = 0; trial < 800; trial++)
        {
            var (mark, thousands) = Styles[trial % Styles.Length];
            var (decimals, format) = (random.Next(0, 5), random.Next(2) == 0 ? '0' : '#');
            var values = Enumerable
                .Range(0, random.Next(1, 5))
                .Select(_ => random.NextInt64(-99, (long)Math.Pow(10, random.Next(1, 11))) / Math.Pow(10, decimals))
                .ToArray();
            var written = Array.ConvertAll(values, value => value.ToString("#,0." + new string(format, decimals), Style(mark, thousands)));
            try
            {
                Assert.Equal(values, Read(written, ';'));
            }
            catch (InputException e) when (e.Message.Contains("--decimal"))
            {
                asked++;
                Assert.Equal(values, Read(written, ';', mark == "." ? DecimalMark.Point : DecimalMark.Comma));
            }
        }

        Assert.InRange(asked, 5, 80);
    }

    private static NumberFormatInfo Style(string mark, string thousands) =>
        new() { NumberDecimalSeparator = mark, NumberGroupSeparator = thousands };

    private static InputSet Column(string[] values, char separator, DecimalMark mark = DecimalMark.Auto) =>
        Set(
            string.Concat(
                values
                    .Select((value, i) => $"{i:00}{separator}A{separator}\"{value}\"\n")
                    .Prepend($"period{separator}locale{separator}forecast\n")
            ),
            "period,locale,actual\n0,A,1\n",
            options: new() { DecimalMark = mark }
        );

    private static double[] Read(string[] values, char separator, DecimalMark mark = DecimalMark.Auto)
    {
        using var input = InputReader.Read(Column(values, separator, mark), null, default);
        return [.. input.ReadInOrder().Select(cell => cell.Forecasts[0].Demand.Values[0])];
    }
}
