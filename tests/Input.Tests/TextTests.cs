using System.Text;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>Delimited text as people and their programs save it.</summary>
public class TextTests
{
    private static readonly Dictionary<string, Func<string, string>> Layouts = new()
    {
        ["semicolons"] = text => text.Replace(',', ';'),
        ["tabs"] = text => text.Replace(',', '\t'),
        ["pipes"] = text => text.Replace(',', '|'),
        ["sep line"] = text => "sep=^\n" + text.Replace(',', '^'),
        ["CRLF"] = text => text.Replace("\n", "\r\n"),
        ["CR"] = text => text.Replace('\n', '\r'),
        ["no last line end"] = text => text.TrimEnd(),
        ["all quoted"] = text => "\"" + text.Replace(",", "\",\"").Replace("\n", "\"\n\"")[..^1],
        ["spaces and quotes"] = text => " \"" + text.Replace(",", "\" , \"").Replace("\n", "\"\n\"")[..^1],
        ["spaces"] = text => text.Replace(",", " , "),
        ["title"] = text => "Weekly report\n" + text,
        ["titles"] = text => "Weekly report, by store; final\nProduct:,all\n\n,,,\n" + text,
        ["row of units"] = text =>
            text.Insert(text.IndexOf('\n'), "\n" + new string(',', text.AsSpan(0, text.IndexOf('\n')).Count(',')) + "(units)"),
        ["comments"] = text => "# product, period and locale\n" + text + "# the end\n",
        ["blank rows"] = text => text.Replace("\n", "\n\n  \n,,,\n"),
        ["trailing separators"] = text => text.Replace("\n", ",\n"),
        ["index column"] = text => string.Join('\n', text.TrimEnd().Split('\n').Select((line, i) => $"{(i == 0 ? "" : i - 1)},{line}")),
        ["header case"] = text => text[..text.IndexOf('\n')].ToUpperInvariant().Replace(",", " ,") + text[text.IndexOf('\n')..],
        ["reversed columns"] = text => string.Join('\n', text.Split('\n').Select(line => string.Join(',', line.Split(',').Reverse()))),
        ["quoted line breaks"] = text => text.Replace("\n", ",\"a \"\"note\"\",\r\non two lines\"\n"),
        ["stray quotes"] = text => text.Replace("\n", ",12\" pipe\n"),
        ["repeated header"] = text => text + text[..text.IndexOf('\n')],
        ["zeros kept from Excel"] = text => text.Replace("01,", "=\"01\",").Replace("-=\"01\"", "-01"),
        ["accents apart"] = text => text.Replace("è", "e\u0300"),
    };

    public static TheoryData<string> LayoutNames => [.. Layouts.Keys];

    [Theory]
    [MemberData(nameof(LayoutNames))]
    public void Any_usual_layout_gives_the_same_scores(string name)
    {
        Shop.AssertScores(Shop.WithForecasts(Layouts[name](Shop.Forecasts)));
        Shop.AssertScores(Set(Shop.Forecasts, Layouts[name](Shop.Actuals), Layouts[name](Shop.Locales)));
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Any_usual_encoding_gives_the_same_scores(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);

        Shop.AssertScores(
            Shop.Clean with
            {
                Forecasts = Bytes([.. marked ? encoding.Preamble : [], .. encoding.GetBytes(Shop.Forecasts)]),
            }
        );
    }

    [Fact]
    public void Windows_1252_is_found_however_late_it_shows_and_is_noted()
    {
        var text = Shop.Forecasts.Insert(Shop.Forecasts.IndexOf('\n'), new string('\n', 300_000));
        var input = Shop.Clean with { Forecasts = Bytes(Encoding.Latin1.GetBytes(text)) };

        Shop.AssertScores(input);
        Assert.Contains("Windows-1252", Assert.Single(Summary(input).Notes));
    }

    [Fact]
    public void Another_code_page_is_read_when_named() =>
        Assert.Equal(
            Scores.Of(Set(Shop.Forecasts.Replace("crème", "緑茶"), Shop.Actuals.Replace("crème", "緑茶"), Shop.Locales)),
            Scores.Of(
                Shop.Clean with
                {
                    Forecasts = Bytes(
                        CodePagesEncodingProvider.Instance.GetEncoding(932)!.GetBytes(Shop.Forecasts.Replace("crème", "緑茶"))
                    ),
                    Actuals = Bytes([.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Shop.Actuals.Replace("crème", "緑茶"))]),
                    Options = new() { Encoding = "shift_jis" },
                }
            )
        );

    [Theory]
    [InlineData("12\" pipe", "12\" pipe")]
    [InlineData("\"12\"\" pipe\"", "12\" pipe")]
    [InlineData("\"two\nlines\"", "two\nlines")]
    [InlineData("#5", "#5")]
    [InlineData("Total", "Total")]
    [InlineData("a;b;c|d|e", "a;b;c|d|e")]
    [InlineData("\u1112\u1161\u11ab Vie\u0323\u0302t \u30ab\u3099", "한 Việt ガ")]
    public void An_awkward_product_keeps_its_rows(string written, string product) =>
        Assert.Equal(
            Shop.Expected.Where(score => score.Product == "tea").Select(score => score with { Product = product }),
            Scores
                .Of(Set(Shop.Forecasts.Replace("tea", written), Shop.Actuals.Replace("tea", written), Shop.Locales))
                .Where(score => score.Product != "crème")
        );

    [Fact]
    public void A_row_of_totals_is_skipped_with_a_note()
    {
        var input = Shop.WithForecasts(Shop.Forecasts + "Total,,,12345\n");

        Shop.AssertScores(input);
        Assert.Equal(["forecasts.csv: skipped 1 row of totals (line 20)."], Summary(input).Notes);
    }

    [Fact]
    public void Lines_are_counted_as_an_editor_counts_them() =>
        Refused(
            Shop.WithForecasts("sep=,\r\nTitle\r\n\r\nproduct,period,locale,forecast\r\n\"a\r\nb\",1,01,1\r\n\r\nc,1,01,x\r\n"),
            "line 8, column \"forecast\""
        );

    [Theory]
    [InlineData("tea,2025-01-27,01,12,5\n", "5 fields, but the header has 4")]
    [InlineData("tea,2025-01-27,01", "3 fields, but the header has 4")]
    [InlineData("\"tea,2025-01-27,01,1\ntea,2025-01-27,06,1\n", "none closes")]
    [InlineData("\"tea,2025-01-27,01,1\n\"tea\",2025-01-27,06,1\n", "none closes")]
    [InlineData("tea,2025-01-27,01,\"1", "none closes")]
    public void A_broken_row_is_refused(string rows, string problem) =>
        Refused(Shop.WithForecasts(Shop.Forecasts + rows), "line 20", problem);
}
