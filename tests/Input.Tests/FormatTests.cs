using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using GotEval.Contracts;
using GotEval.Input;
using GotEval.Testing;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>Gzip, JSON, and tables in several files.</summary>
public class FormatTests
{
    private static readonly string JsonLines = Shop.Csv("", row =>
    {
        var (product, locale) = (row.Product.Replace("è", "\\u00e8"), int.Parse(row.Locale, CultureInfo.InvariantCulture));
        return $$"""{"product":"{{product}}","period":"{{row.Period:O}}","locale":{{locale}},"forecast":{{row.Forecast}}}""";
    });

    [Fact]
    public void Gzip_is_read_and_hashed_as_stored()
    {
        var bytes = Encoding.UTF8.GetBytes(Shop.Forecasts);
        byte[] twoMembers = [.. Gzip(bytes[..100]), .. Gzip(bytes[100..])];
        var input = Shop.Clean with { Forecasts = Bytes(twoMembers), Locales = Bytes(Gzip(Encoding.UTF8.GetBytes(Shop.Locales))) };

        Shop.AssertScores(input);
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(twoMembers)), Summary(input).Files[0].Sha256);
    }

    [Fact]
    public void Gzip_cut_at_any_byte_is_refused()
    {
        var packed = Gzip(Encoding.UTF8.GetBytes(Shop.Forecasts));

        Assert.All(Enumerable.Range(2, packed.Length - 2), length =>
            Refused(Shop.Clean with { Forecasts = Bytes(packed[..length]) }, "cut short")
        );
    }

    [Fact]
    public void Json_lines_and_arrays_give_the_same_scores()
    {
        Shop.AssertScores(Shop.WithForecasts(JsonLines));
        Shop.AssertScores(Shop.WithForecasts($"[\n{string.Join(",\n", JsonLines.Trim().Split('\n')).Replace(",\"", ",\n  \"")}\n]"));
        Shop.AssertScores(
            Shop.Clean with
            {
                Forecasts = Bytes(Gzip([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(JsonLines)])),
            }
        );
    }

    [Fact]
    public void Json_may_leave_out_keys_and_write_nan() =>
        Assert.Equal(
            ["p 1 /: A=NaN B=NaN", "p 1 m/: A=NaN B=2", "p 1 actual: A=1"],
            Vectors(
                Set(
                    """
                    {"product":"p","period":1,"locale":"A"}
                    {"product":"p","period":1,"locale":"B","forecast":NaN,"tags":{"a":["}"]}}
                    {"model":"m","forecast":null,"locale":"A","period":1,"product":"p"}
                    {"model":"m","forecast":"2","locale":"B","period":1,"product":"p"}
                    """,
                    "product,period,locale,actual\np,1,A,1\n"
                )
            )
        );

    [Theory]
    [InlineData("""{"product":"tea","period":""", "not closed")]
    [InlineData("""{"product":tea}""", "not valid JSON")]
    [InlineData("""{"forecast":1,"forecast":2}""", "twice")]
    [InlineData("""{"product":"\ud800","period":1,"locale":1}""", "half of a character")]
    [InlineData("12", "not a JSON object")]
    [InlineData("""{"product":{"0":"tea"},"forecast":{"0":1}}""", "orient=\"records\"")]
    public void Broken_json_is_refused_with_its_line(string line, string problem) =>
        Refused(Shop.WithForecasts(JsonLines + line), "line 20", problem);

    [Theory]
    [InlineData("parts")]
    [InlineData("parts/**/part-*")]
    [InlineData("*/**/part-?.*")]
    public void A_folder_or_glob_is_one_table(string path)
    {
        using var scratch = new ScratchFolder();
        var lines = Shop.Forecasts.Split('\n');
        scratch.Write("parts/part-1.csv", string.Join('\n', lines[..8]));
        scratch.Write("parts/more/part-2.jsonl", string.Join('\n', JsonLines.Split('\n')[8..]));
        foreach (var clutter in new[] { "_SUCCESS", "README.txt", ".part-1.csv.crc", "~$part-1.xlsx", "_temporary/part-3.csv" })
        {
            scratch.Write($"parts/{clutter}", "not a table");
        }

        var files = InputSource.FromPath(scratch.PathOf(path));

        Shop.AssertScores(Shop.Clean with { Forecasts = files });
        Shop.AssertScores(
            Shop.Clean with
            {
                Forecasts = [.. files.Reverse(), InputSource.FromFile(scratch.PathOf("parts", "part-1.csv"))],
            }
        );
    }

    [Fact]
    public void Partition_folders_give_their_columns() =>
        Shop.AssertScores(
            Shop.Clean with
            {
                Forecasts =
                [
                    .. Shop
                        .Rows.GroupBy(row => row.Product)
                        .SelectMany(rows =>
                            Text(
                                "period,locale,forecast\n"
                                    + string.Concat(
                                        rows.Select(row => FormattableString.Invariant($"{row.Period:O},{row.Locale},{row.Forecast}\n"))
                                    ),
                                $"out/date=2025-02-01/product={Uri.EscapeDataString(rows.Key)}/part-0.csv"
                            )
                        ),
                ],
            }
        );

    [Fact]
    public void Files_can_each_be_a_model() =>
        Assert.Equal(
            Shop.Expected.SelectMany(score => new[] { score with { Model = "arima" }, score with { Model = "ets.v2" } }),
            Scores.Of(
                Shop.Clean with
                {
                    Forecasts = [.. Text(Shop.Forecasts, "x/ets.v2.csv.gz"), .. Text(Shop.Forecasts, "arima.csv")],
                    Options = new() { ModelFromFileName = true },
                }
            )
        );

    [Theory]
    [InlineData("absent.csv", "no such file")]
    [InlineData("*.csv", "no file matches")]
    [InlineData("absent/*.csv", "no file matches")]
    [InlineData(".", "holds no table")]
    public void A_path_that_names_nothing_is_refused(string path, string problem)
    {
        using var scratch = new ScratchFolder();

        Assert.Contains(problem, Assert.ThrowsAny<BadInputException>(() => InputSource.FromPath(scratch.PathOf(path))).Message);
    }

    [Fact]
    public void An_unknown_format_is_refused()
    {
        var noise = new byte[5000];
        new Random(1).NextBytes(noise);

        Refused(Shop.Clean with { Forecasts = Bytes(noise) }, "not a format that can be read");
    }
}
