using System.Globalization;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input;
using GotEval.Input.Formats;
using GotEval.Input.Reading;
using GotEval.Input.Sorting;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

public class SortingTests
{
    private const int Locales = 70;

    [Theory]
    [InlineData(1, 1 << 19, 1 << 20)]
    [InlineData(2, 5000, 1)]
    [InlineData(3, 97, 20_000)]
    public void Any_order_of_rows_and_files_gives_the_sums_of_a_plain_sort_within_any_budget(int seed, int batchRows, int pieceBytes)
    {
        var random = new Random(seed);
        var rows = Enumerable
            .Range(0, 30_000)
            .Select(_ =>
                (
                    Period: $"{random.Next(12)}",
                    Product: $"p{random.Next(300)}",
                    Model: $"m{random.Next(2)}",
                    Locale: $"{random.Next(Locales):00}",
                    Value: random.Next(9999) / 8.0
                )
            )
            .ToArray();
        var expected = rows.GroupBy(row => (row.Period, row.Product, row.Model))
            .OrderBy(cell => new ProductPeriodKey(new Period(cell.Key.Period), cell.Key.Product))
            .ThenBy(cell => cell.Key.Model, StringComparer.Ordinal)
            .Select(cell =>
                $"{cell.Key.Product} {cell.Key.Period} {cell.Key.Model}/: "
                + string.Join(
                    ' ',
                    cell.GroupBy(row => row.Locale)
                        .OrderBy(same => same.Key, StringComparer.Ordinal)
                        .Select(same => FormattableString.Invariant($"{same.Key}={same.Sum(row => row.Value)}"))
                )
            );
        var options = new InputOptions { Duplicates = DuplicateRule.Sum, DecimalMark = DecimalMark.Comma };
        var input = Set(
            "",
            $"product,period,locale,actual\n{rows[0].Product},{rows[0].Period},00,1\n",
            "locale,x,y\n" + string.Concat(Enumerable.Range(0, Locales).Select(i => $"{i:00},{i},0\n")),
            options
        ) with
        {
            Forecasts =
            [
                .. rows.Chunk(7000)
                    .SelectMany(chunk =>
                        Text(
                            "period;product;model;locale;forecast\n"
                                + string.Concat(
                                    chunk.Select(row =>
                                        $"{row.Period};{row.Product};{row.Model};{row.Locale};"
                                        + row.Value.ToString(CultureInfo.InvariantCulture).Replace('.', ',')
                                        + "\n"
                                    )
                                ),
                            $"{random.Next()}.csv"
                        )
                    ),
            ],
        };

        using var read = InputReader.ReadWith(new ReadContext(options, default) { Sizes = new(pieceBytes, batchRows, 16, 0) }, input, null);

        Assert.Equal(expected, Vectors(read).Where(line => !line.Contains("actual")));
    }

    [Theory]
    [InlineData("0123456789", "sku", 6, 20_000)]
    [InlineData("0123456789abcdef-", "", 36, 5000)]
    [InlineData("ab", "a long start that all share ", 40, 5000)]
    [InlineData("\0\u0001\u0002z\u007f\u0080é\u07ff\u0800\ud83d\ude00\uffff", "", 5, 3000)]
    [InlineData("ab", "", 9, 300)]
    public void Names_sort_ordinally_and_equal_ones_keep_their_order(string letters, string start, int longest, int count)
    {
        var random = new Random(count);
        var names = Enumerable
            .Range(0, count / 3)
            .Select(_ => start + new string(random.GetItems(letters.AsSpan(), random.Next(longest + 1))));
        var rows = random.GetItems(names.ToArray(), count);
        using var batch = RowBatch.Rent(count);
        foreach (var (line, name) in rows.Index())
        {
            var product = batch.AddName(name);
            batch.Append(1)[0] = new DemandRow { Product = product, Line = line };
        }

        batch.Sort([0], strands: 1);

        var sorted = batch.Rows.ToArray();
        Assert.Equal(
            rows.Index().OrderBy(row => row.Item, StringComparer.Ordinal),
            sorted.Select(row => ((int)row.Line, NameBytes.Read(batch.NameAt(row.Product))))
        );
        Assert.Equal(rows.Distinct().Count(), sorted.DistinctBy(row => row.Product).Count());
    }

    [Fact]
    public void A_duplicate_names_both_lines_across_spilled_batches()
    {
        var input = Shop.WithForecasts(Shop.Forecasts + "crème,2025-01-06,06,1\n");
        using var read = InputReader.ReadWith(new ReadContext(input.Options, default) { Sizes = new(1, 2, 1, 0) }, input, null);

        Assert.Matches("line 20: .* the first is at line 3", Assert.Throws<InputException>(() => Vectors(read)).Message);
    }

    [Fact]
    public void A_temporary_file_has_no_name_that_a_kill_could_leave_behind()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows deletes the file when its handle closes.");
        using var file = TemporaryFile.Create(stream => stream.WriteByte(7));

        Assert.False(File.Exists(file.Name));
        Assert.Equal(7, file.ReadByte());
    }

    [Fact]
    public void Reading_can_be_cancelled() =>
        Assert.ThrowsAny<OperationCanceledException>(() => InputReader.Read(Shop.Clean, null, new CancellationToken(canceled: true)));
}
