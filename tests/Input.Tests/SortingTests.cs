using System.Globalization;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input;
using GotEval.Input.Formats;
using GotEval.Input.Reading;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

public class SortingTests
{
    private const int Locales = 70;

    [Theory]
    [InlineData(1, 1 << 19, 12)]
    [InlineData(2, 5000, 0)]
    [InlineData(3, 97, 2)]
    public void Any_order_of_rows_and_files_gives_the_sums_of_a_plain_sort_within_any_budget(int seed, int batchRows, int batchesInMemory)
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

        using var read = InputReader.ReadWith(new ReadContext(options, default) { Budget = new(batchRows, batchesInMemory) }, input, null);

        Assert.Equal(expected, Vectors(read).Where(line => !line.Contains("actual")));
    }

    [Fact]
    public void A_duplicate_names_both_lines_across_spilled_batches()
    {
        var input = Shop.WithForecasts(Shop.Forecasts + "crème,2025-01-06,06,1\n");
        using var read = InputReader.ReadWith(new ReadContext(input.Options, default) { Budget = new(2, 0) }, input, null);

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
