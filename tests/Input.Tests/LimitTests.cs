using System.Text;
using GotEval.Input;
using GotEval.Input.Fields;
using GotEval.Input.Sources;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>A wrong or damaged file is refused soon, and never with any other exception.</summary>
public class LimitTests
{
    private const string Header = "product,period,locale,forecast\n";

    [Theory]
    [InlineData("", "x")]
    [InlineData(Header + "tea,1,01,1\n", "x")]
    [InlineData(Header + "tea,1,01,1\n", ",")]
    [InlineData(Header + "tea,1,01,1\n\"", "tea,1,01,1\n")]
    public void An_endless_line_is_refused_after_a_bounded_read(string start, string repeated)
    {
        var endless = new Endless(start, repeated);

        Refused(Shop.Clean with { Forecasts = [InputSource.FromStream("endless", () => endless)] }, "limit");
        Assert.InRange(endless.BytesRead, 0, 3 * InputLimits.LineLength);
    }

    [Fact]
    public void Long_fields_and_ids_are_refused()
    {
        Refused(
            Shop.WithForecasts(Header + $"tea,1,01,{new string('1', InputLimits.FieldLength + 1)}\n"),
            "line 2, column \"forecast\"",
            "32,767"
        );
        Refused(
            Shop.WithForecasts(Header + $"{new string('x', InputLimits.IdLength + 1)},1,01,1\n"),
            "line 2, column \"product\"",
            "1,000"
        );
        Refused(Shop.WithForecasts($"{{\"product\":\"{new string('x', InputLimits.LineLength)}\"}}"), "line 1", "1,048,576");
    }

    [Fact]
    public void Too_many_columns_are_refused() =>
        Refused(Shop.WithForecasts("product,locale," + string.Join(',', Enumerable.Range(0, InputLimits.Columns))), "16,384 columns");

    [Fact]
    public void A_file_that_expands_too_far_is_refused()
    {
        var padding = Gzip(Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("# " + new string('-', 30_000) + "\n", 100))));
        var text = new string(' ', 30_000);

        Refused(
            Shop.Clean with
            {
                Forecasts = Bytes([
                    .. Gzip(Encoding.UTF8.GetBytes(Shop.Forecasts)),
                    .. Enumerable.Repeat(padding, 300).SelectMany(bytes => bytes),
                ]),
            },
            "250 times"
        );
        Refused(Shop.Clean with { Forecasts = Bytes(Workbook.Of(("Plan", Enumerable.Repeat<object?[]>([text], 2400)))) }, "250 times");
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("json")]
    [InlineData("xlsx")]
    [InlineData("parquet")]
    public void Random_damage_never_gives_another_kind_of_error(string format)
    {
        var whole = format switch
        {
            "csv" => Encoding.UTF8.GetBytes(Shop.Forecasts.Replace("tea", "\"tea\"")),
            "json" => Encoding.UTF8.GetBytes(
                Shop.Csv("", row =>
                    $$"""{"product":"{{row.Product}}","period":"{{row.Period:O}}","locale":"{{row.Locale}}","forecast":{{row.Forecast}}}"""
                )
            ),
            "xlsx" => Workbook.Of(("Plan", Shop.Forecasts.Split('\n').Select(line => line.Split(',').ToArray<object?>()))),
            _ => File.ReadAllBytes(Testing.Repository.PathOf("tests", "Input.Tests", "Fixtures", "types-snappy.parquet")),
        };
        string[] columns =
            format == "parquet" ? ["product=product_string", "period=period_date", "locale=locale_string", "forecast=forecast_double"] : [];
        var random = new Random(15);
        for (var trial = 0; trial < 200; trial++)
        {
            var damaged = whole.ToArray();
            damaged[random.Next(trial % 2 == 0 ? 60 : damaged.Length)] =
                trial % 3 == 0 ? (byte)"\",;\n{}\0"[random.Next(7)] : (byte)random.Next(256);

            var error = Record.Exception(() =>
                Vectors(
                    Shop.Clean with
                    {
                        Forecasts = Bytes(damaged),
                        Options = new() { Columns = columns },
                    }
                )
            );

            Assert.True(error is null or Contracts.BadInputException, $"Trial {trial}: {error}");
        }
    }

    private sealed class Endless(string start, string repeated) : ForwardStream
    {
        public int BytesRead { get; private set; }

        protected override int ReadMore(Span<byte> buffer)
        {
            for (var i = 0; i < buffer.Length; i++, BytesRead++)
            {
                buffer[i] = (byte)(BytesRead < start.Length ? start[BytesRead] : repeated[(BytesRead - start.Length) % repeated.Length]);
            }

            return buffer.Length;
        }
    }
}
