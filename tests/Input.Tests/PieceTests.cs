using System.Text;
using GotEval.Contracts;
using GotEval.Contracts.Reading;
using GotEval.Input.Formats;
using GotEval.Input.Reading;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>Every other test of the reader also compares its input in pieces. These aim at the places where pieces meet.</summary>
public class PieceTests
{
    private const string Header = "product,period,locale,forecast,remark\n";
    private const string Actuals = "product,period,locale,actual\np1,2025-01-06,A,1\n";

    public static TheoryData<string, string> Awkward =>
        new()
        {
            { Header + Rows(1, 12), "p12 2025-01-06" },
            { (Header + Rows(1, 12)).ReplaceLineEndings("\r\n").TrimEnd(), "p12 2025-01-06" },
            { (Header + Rows(1, 12)).ReplaceLineEndings("\r"), "p12 2025-01-06" },
            { "\ufeffsep=,\n# made\n# nightly\n\n" + Header + Rows(1, 5) + "\n\n" + Header + Rows(6, 3), "like the header (line 13)" },
            { Header + Rows(1, 3) + $"p4,2025-01-06,A,4,\"was:\n{Rows(20, 4)}\"\"so\"\"\"\n" + Rows(5, 3), "p7 2025-01-06" },
            { Header + Rows(1, 3) + $"p4,2025-01-06,A,4,\"\n{Rows(20, 4)}\"\n" + Rows(5, 3) + "p9,2025-01-06,A,x,\n", "line 14" },
            { Header + Rows(1, 6) + "p7,2025-01-06,A,4,\"open\n" + Rows(8, 4), "line 8: a quote opens" },
            { Header + Rows(1, 6) + "p7,2025-01-06,C,4,\n" + Rows(8, 4) + "p0,2025-01-06,A,x,\n", "line 8" },
            { Header + Rows(1, 9) + Rows(2, 1), "line 11: a second forecast" },
            { Header + "p0,2025-01-06,A,1.5,\n" + Rows(1, 9) + "p0,2025-01-06,B,\"1,5\",\n", "on line 2 needs a decimal point" },
            { Header + "p0,2025-01-06,A,1.234,\n" + Rows(1, 9) + "p0,2025-01-06,B,\"1,5\",\n", "A=1234 B=1.5" },
            { Header + Rows(1, 9) + "p1,2025-02-30,A,1,\n", "line 11" },
            { Header + Rows(1, 9) + "Total,,,45,\n", "of totals (line 11)" },
            { Header + "Tea Total,2025-01-06,A,1,\n" + Rows(1, 9) + "Tea Total,,B,1,\n", "line 12" },
        };

    [Theory]
    [MemberData(nameof(Awkward))]
    public void Pieces_of_any_size_tell_what_one_reader_does(string forecasts, string told)
    {
        var input = Input(Stored(forecasts));
        var whole = Pieces.Story(input, null);

        Assert.Contains(whole, line => line.Contains(told, StringComparison.Ordinal));
        Assert.All(Enumerable.Range(4, 60), bytes => Assert.Equal(whole, Pieces.Story(input, Pieces.Of(input, bytes))));
    }

    [Fact]
    public void The_submitter_reads_no_piece_of_a_clean_file()
    {
        var input = Input(Stored(Header + Rows(1, 300)));
        var pieces = Pieces.Of(input, 500);

        Assert.Equal(Pieces.Story(input, null), Pieces.Story(input, pieces));
        Assert.DoesNotContain(pieces.Outcomes, outcome => outcome is PieceDeclined);
        Assert.Equal(301, pieces.Outcomes.OfType<PieceFindings>().Sum(piece => piece.Remarks.Rows));
        Assert.InRange(pieces.Outcomes.OfType<PieceFindings>().Max(piece => piece.Remarks.Rows), 1, 30);
    }

    [Fact]
    public void A_gzip_file_is_one_piece()
    {
        var packed = Gzip(Encoding.UTF8.GetBytes(Header + Rows(1, 300)));
        var input = Input([InputSource.FromStored("forecasts.gz", () => new MemoryStream(packed))]);
        var pieces = Pieces.Of(input, 100);

        Assert.Equal(Pieces.Story(input, null), Pieces.Story(input, pieces));
        Assert.Equal([300, 1], pieces.Outcomes.OfType<PieceFindings>().Select(piece => piece.Remarks.Rows));
    }

    [Fact]
    public void A_damaged_batch_is_never_taken_for_rows()
    {
        var input = Input(Stored(Header + Rows(1, 30)));
        var pieces = Pieces.Of(input, 200);
        using var read = InputReader.ReadWith(new ReadContext(input.Options, default) { Sizes = pieces.Sizes }, input, null, pieces);

        pieces.Damage();

        Assert.Contains("is damaged", Assert.Throws<StoreException>(() => Vectors(read)).Message);
    }

    private static InputSet Input(IReadOnlyList<InputSource> forecasts) =>
        Set("", "") with
        {
            Forecasts = forecasts,
            Actuals = Stored(Actuals),
        };

    private static string Rows(int first, int count) =>
        string.Concat(Enumerable.Range(first, count).Select(i => $"p{i},2025-01-06,A,{i},\n"));
}
