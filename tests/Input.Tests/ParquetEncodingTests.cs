using GotEval.Testing;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>Files that Arrow wrote, with delta encodings, half floats and checksums. Fixtures/arrow.py has their rows.</summary>
public class ParquetEncodingTests
{
    [Theory]
    [InlineData("plain")]
    [InlineData("gzip")]
    [InlineData("lz4")]
    public void Every_value_is_as_it_was_written(string name)
    {
        var rows = Enumerable
            .Range(0, 400)
            .Select(n => $"crème {n / 4},2025-01-06,{"ABCD"[n % 4]},{(n % 7 == 0 ? null : n * n * n * (n % 2 == 0 ? 1 : -1))},{n}\n");

        Assert.Equal(
            Vectors(With(Text("product,period,locale,actual,forecast\n" + string.Concat(rows)))),
            Vectors(With(Bytes(Fixture(name))))
        );
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("lz4")]
    public void A_page_that_fails_its_checksum_is_refused(string name)
    {
        var bytes = Fixture(name);
        bytes[60] ^= 1;

        Refused(With(Bytes(bytes)), "fails its checksum");
    }

    [Fact]
    public void A_footer_that_ends_within_a_number_is_refused() =>
        Refused(With(Bytes([.. "PAR1"u8, 0x15, 0x02, 0x29, 0xfc, 0x7f, 0x15, 6, 0, 0, 0, .. "PAR1"u8])), "damaged");

    private static byte[] Fixture(string name) =>
        File.ReadAllBytes(Repository.PathOf("tests", "Input.Tests", "Fixtures", $"arrow-{name}.parquet"));

    private static InputSet With(IReadOnlyList<InputSource> data) =>
        new() { Data = data, Locales = Text("locale,x,y\nA,0,0\nB,1,0\nC,2,0\nD,3,0\n") };
}
