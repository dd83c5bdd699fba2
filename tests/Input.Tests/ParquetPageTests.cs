using DuckDB.NET.Data;
using GotEval.Contracts;
using GotEval.Testing;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>DuckDB writes one table as CSV and as Parquet, and both must be read alike.</summary>
public sealed class ParquetPageTests : IDisposable
{
    private const string Demand = """
        select case when i % 97 = 0 then ' thé ' || (i // 12) else 'p' || (i // 12) end as product,
            date '2025-01-06' + (7 * (i % 3))::int as period,
            case when i % 2 = 0 then 'A' else 'B' end as locale,
            case when i % 4 < 2 then 'one' end as model,
            case when i % 53 = 0 then null else (i % 1000) / 8 - 2 end as forecast,
            (i // 12 + i % 6)::int as actual
        from range(9000) rows(i) order by hash(i)
        """;

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("*", "compression snappy")]
    [InlineData("*", "compression zstd, parquet_version v2")]
    [InlineData("*", "compression uncompressed, dictionary_size_limit 2")]
    [InlineData("*", "compression gzip")]
    [InlineData("* replace (hash(product) % 100000000 as product, forecast::float as forecast)", "dictionary_size_limit 9000")]
    [InlineData("* replace (forecast::decimal(9, 3) as forecast, actual::smallint as actual)", "compression zstd")]
    public void Every_encoding_gives_the_rows_of_a_csv_whole_or_in_pieces(string columns, string options)
    {
        var (csv, parquet) = Write($"select {columns} from ({Demand})", options);

        var expected = Vectors(Input(csv));

        Assert.InRange(expected.Count, 6750, 7000);
        Assert.Equal(expected, Vectors(Input(parquet)));
        Assert.Equal(Pieces.Story(Input(parquet), null), Pieces.Story(Input(parquet), Pieces.Of(Input(parquet), 40_000, rows: 1500)));
    }

    [Theory]
    [InlineData("forecast", "'inf'::double", "row 7000, column \"forecast\": \"Infinity\" is infinite")]
    [InlineData("forecast", "-1", "row 7000, column \"forecast\": \"-1\" is negative")]
    [InlineData("product", "null", "row 7000, column \"product\": the product is empty")]
    [InlineData("locale", "'C'", "row 7000, column \"locale\": the locale \"C\" is not among")]
    [InlineData("period", "null", "row 7000, column \"period\": the period is empty")]
    [InlineData("product", "'p1'", "row 7000: a second forecast")]
    public void A_fault_among_rows_that_are_read_by_their_codes_is_found_on_its_row(string column, string value, string told)
    {
        var table =
            "select i, 'p' || i as product, 1 as period, 'A' as locale, 1.5::double as forecast, 2 as actual from range(1, 9000) rows(i)";
        var (_, parquet) = Write(
            $"select * exclude (i) replace (if(i = 7000, {value}, {column}) as {column}) from ({table})",
            "compression snappy"
        );
        var input = Input(parquet) with { Options = new() { Negative = NegativeRule.Fail } };

        Assert.Contains(told, Assert.Single(Pieces.Story(input, null)));
        Assert.Contains(told, Assert.Single(Pieces.Story(input, Pieces.Of(input, 40_000, rows: 1500))));
    }

    public void Dispose() => _folder.Dispose();

    private static InputSet Input(string path) => new() { Data = [InputSource.FromFile(path)], Locales = Text(TwoLocales) };

    private (string Csv, string Parquet) Write(string query, string options)
    {
        var (csv, parquet) = (_folder.PathOf("demand.csv"), _folder.PathOf("demand.parquet"));
        using var connection = new DuckDBConnection("DataSource=:memory:;autoinstall_known_extensions=false;threads=1");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = $"copy ({query}) to '{csv}'; copy ({query}) to '{parquet}' (row_group_size 2048, {options})";
        command.ExecuteNonQuery();
        return (csv, parquet);
    }
}
