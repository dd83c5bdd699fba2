using GotEval.Input;
using GotEval.Testing;
using Parquet;
using Parquet.Schema;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

public class ParquetTests
{
    [Theory]
    [InlineData("string", "date", "string", "double", "int16")]
    [InlineData("blob", "micros", "int8", "float", "int32")]
    [InlineData("enum", "millis", "uint16", "decimal32", "uint32")]
    [InlineData("string", "nanos", "int64", "decimal64", "int64")]
    [InlineData("string", "utc", "double", "decimal128", "uint64")]
    [InlineData("string", "string", "decimal", "string", "int64")]
    [InlineData("string", "int", "string", "double", "int64")]
    public void Every_usual_type_gives_the_same_scores(string product, string period, string locale, string forecast, string actual)
    {
        Shop.AssertScores(Types("types-snappy.parquet", product, period, locale, forecast, actual));
        Shop.AssertScores(Types("types-zstd-v2.parquet", product, period, locale, forecast, actual));
    }

    [Fact]
    public void A_null_is_unknown() =>
        Assert.Equal(
            Scores.Of(Shop.WithActuals(Shop.Actuals.Replace("crème,2025-01-06,06,913", "crème,2025-01-06,06,NA"))),
            Scores.Of(Types("types-snappy.parquet", "string", "date", "string", "double", "nullable"))
        );

    [Fact]
    public async Task Many_row_groups_are_read_from_a_stream_that_cannot_seek()
    {
        var bytes = await WriteAsync(Shop.Rows);

        Shop.AssertScores(Shop.Clean with { Forecasts = Bytes(bytes) });
        Shop.AssertScores(Shop.Clean with { Forecasts = Bytes(Gzip(bytes)) });
    }

    [Fact]
    public async Task A_remote_stream_is_fetched_once_so_a_later_fault_cannot_pass_for_damage()
    {
        var bytes = await WriteAsync(Shop.Rows);

        Shop.AssertScores(
            Shop.Clean with
            {
                Forecasts = [InputSource.FromStream("blob", () => new BufferedStream(new LostAfterOnePass(bytes), 16))],
            }
        );
    }

    [Fact]
    public async Task A_problem_names_its_row() =>
        Refused(
            Shop.Clean with
            {
                Forecasts = Bytes(
                    await WriteAsync([.. Shop.Rows, Shop.Rows[0] with { Product = "jam", Forecast = double.PositiveInfinity }])
                ),
            },
            "row 19, column \"forecast\"",
            "infinite"
        );

    [Fact]
    public async Task A_cut_file_is_refused() =>
        Refused(Shop.Clean with { Forecasts = Bytes((await WriteAsync(Shop.Rows))[..^20]) }, "damaged, cut short");

    private static InputSet Types(string file, string product, string period, string locale, string forecast, string actual) =>
        new()
        {
            Data = InputSource.FromPath(Repository.PathOf("tests", "Input.Tests", "Fixtures", file)),
            Locales = Shop.Clean.Locales,
            Options = new()
            {
                Columns =
                [
                    $"product=product_{product}",
                    $"period=period_{period}",
                    $"locale=locale_{locale}",
                    $"forecast=forecast_{forecast}",
                    $"actual=actual_{actual}",
                ],
            },
        };

    /// <summary>Four rows to a group, with the 96-bit timestamps that Spark writes.</summary>
    private static async Task<byte[]> WriteAsync(IReadOnlyList<Shop.Row> rows)
    {
        DataField[] fields =
        [
            new DataField<string>("product"),
            new DateTimeDataField("period", DateTimeFormat.Impala),
            new DataField<string>("locale"),
            new DataField<double>("forecast"),
        ];
        var bytes = new MemoryStream();
        await using (
            var writer = await ParquetWriter.CreateAsync(
                new ParquetSchema(fields),
                bytes,
                new ParquetOptions { CompressionMethod = CompressionMethod.Gzip }
            )
        )
        {
            foreach (var chunk in rows.Chunk(4))
            {
                using var group = writer.CreateRowGroup();
                await group.WriteAsync(fields[0], Array.ConvertAll(chunk, row => row.Product));
                await group.WriteAsync<DateTime>(
                    fields[1],
                    Array.ConvertAll(chunk, row => row.Period.ToDateTime(default, DateTimeKind.Utc)).AsMemory()
                );
                await group.WriteAsync(fields[2], Array.ConvertAll(chunk, row => row.Locale));
                await group.WriteAsync<double>(fields[3], Array.ConvertAll(chunk, row => row.Forecast).AsMemory());
            }
        }

        return bytes.ToArray();
    }

    private sealed class LostAfterOnePass(byte[] bytes) : MemoryStream(bytes)
    {
        private long _served;

        public override int Read(byte[] buffer, int offset, int count)
        {
            var read = base.Read(buffer, offset, count);
            return (_served += read) > Length ? throw new IOException("The connection was lost.") : read;
        }
    }
}
