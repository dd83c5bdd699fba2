using GotEval.Reports.Tables;
using GotEval.Running.Runs;

namespace GotEval.Service.Tests;

public sealed class BulkTests(ScoredSite site) : IClassFixture<ScoredSite>
{
    private const string Days = "2025-02-28 2025-03-01 2025-03-31 2025-04-01";

    [Theory]
    [InlineData("", 2503)]
    [InlineData("&from=2025-01-12", 3)]
    [InlineData("&to=2025-01-17", 2500)]
    [InlineData("&from=2025-01&to=2025-01", 2503)]
    [InlineData("&from=2025-02", 0)]
    public async Task Parquet_and_csv_hold_the_same_range_of_scores_in_one_response(string range, int cells)
    {
        var csv = (await site.Api.GetAsync($"runs/latest/scores?format=csv{range}")).Expect(200).Text;
        var parquet = await ParquetFile.ReadAsync(await site.Api.DownloadAsync($"runs/latest/scores?format=parquet{range}"));

        var rows = CsvRow.Parse(csv);
        Assert.Equal(cells, rows.Count);
        Assert.Equal(csv.Split('\n')[0].Split(','), parquet.Columns);
        Assert.Equal(rows.Select(row => row["product"].TrimStart('\'')), parquet.Products);
        Assert.Equal(rows.Select(row => row["got"] == "" ? (double?)null : row.Number("got")), parquet.Scores);
    }

    [Fact]
    public async Task Parquet_is_chosen_by_the_accept_header_and_ranges_apply_to_pages_and_aggregates()
    {
        const string Parquet = "application/vnd.apache.parquet";

        Assert.Equal(Parquet, (await site.Api.GetAsync("runs/latest/models", ("Accept", Parquet))).Expect(200).MediaType);
        Assert.Equal(["2025-01-18"], (await site.Api.GetAsync("runs/latest/periods?from=2025-01-12")).Column("period"));
        Assert.Equal(3, (await site.Api.GetAsync("runs/latest/scores?from=2025-01-12")).Column("period").Count());
        (await site.Api.GetAsync("runs/latest/scores?format=parquet&from=yesterday")).ExpectProblem(400, "Write it like \"2025-01-18\"");
    }

    [Theory]
    [InlineData(Days, "2025-03", "2025-03", "2025-03-01 2025-03-31")]
    [InlineData(Days, null, "2025-Q1", "2025-02-28 2025-03-01 2025-03-31")]
    [InlineData(Days, "2 March 2025", "", "2025-03-31 2025-04-01")]
    [InlineData(Days, "2025-W09", "2025-W09", "2025-02-28 2025-03-01")]
    [InlineData(Days, "2025-03-02", "2025-03-30", "")]
    [InlineData("2025-W08 2025-W09 2025-W10", "2025-02-24", "2025-03-02", "2025-W09")]
    [InlineData(
        "2025-03-01T00:00:00 2025-03-01T23:00:00 2025-03-02T00:00:00",
        null,
        "2025-03-01",
        "2025-03-01T00:00:00 2025-03-01T23:00:00"
    )]
    [InlineData("-1 2 9 10 100", "-3", "11", "-1 2 9 10")]
    [InlineData("d_1 d_9 d_10", "d_2", null, "d_9 d_10")]
    public void The_ends_of_a_range_need_not_be_periods(string periods, string? from, string? to, string taken)
    {
        var range = PeriodRange.Of(from, to, PeriodsOf(periods), new());

        Assert.Equal(taken, string.Join(' ', PeriodsOf(periods).Where(range.Contains)));
    }

    [Theory]
    [InlineData(Days, "2025-04-01", "2025-02-28", "runs backwards")]
    [InlineData(Days, "2025-02-30", null, "cannot be an end")]
    [InlineData(Days, null, "17", "cannot be an end")]
    [InlineData("1 2 3", "2025-03-01", null, "Write it like \"3\"")]
    public void A_range_that_would_mislead_is_refused(string periods, string? from, string? to, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => PeriodRange.Of(from, to, PeriodsOf(periods), new())).Message);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Row_groups_leave_as_they_fill_and_a_failure_leaves_no_footer(bool fails)
    {
        const int Count = 100_000;
        using var sent = new MemoryStream();
        var sentBeforeTheEnd = 0L;
        var columns = new Columns<int>().Text("product", row => $"p{row}").Number("got", row => row).Over([]).Columns;

        var error = await Record.ExceptionAsync(() => ParquetOutput.SendAsync(columns, Rows().ToAsyncEnumerable(), sent, default));

        Assert.InRange(sentBeforeTheEnd, sent.Length / 2, sent.Length);
        Assert.Equal(fails, error is IOException);
        Assert.Equal(!fails, sent.ToArray().AsSpan().EndsWith("PAR1"u8));
        if (!fails)
        {
            Assert.Equal(Enumerable.Range(0, Count).Select(row => (double?)row), (await ParquetFile.ReadAsync(sent.ToArray())).Scores);
        }

        IEnumerable<int> Rows()
        {
            foreach (var row in Enumerable.Range(0, Count))
            {
                yield return row;
            }

            sentBeforeTheEnd = sent.Length;
            if (fails)
            {
                throw new IOException("The store went away.");
            }
        }
    }

    private static List<Period> PeriodsOf(string labels) => [.. labels.Split(' ').Select(label => new Period(label))];
}
