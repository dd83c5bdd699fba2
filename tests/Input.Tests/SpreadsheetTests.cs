using System.Globalization;
using GotEval.Contracts;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>Pivot tables, merged cells, the accounting format, and totals among the rows.</summary>
public class SpreadsheetTests
{
    private const string Forecasts = "product,period,locale,forecast\np,1,A,1\n";

    [Theory]
    [InlineData("{0} Total", "Grand Total", true)]
    [InlineData("Total {0}", "Total général", true)]
    [InlineData("{0} Ergebnis", "Gesamtergebnis", false)]
    public void A_pivot_table_gives_its_leaves(string subtotal, string total, bool leavesLabelsOut)
    {
        var rows = Shop.Lines(row =>
        {
            var product = leavesLabelsOut && (row.Period.Day, row.Locale) != (6, "01") ? "" : row.Product;
            var period = leavesLabelsOut && row.Locale != "01" ? "" : $"{row.Period:O}";
            FormattableString[] lines =
            [
                $"{product},{period},{row.Locale},{row.Actual}",
                $"{product},{subtotal.Replace("{0}", $"{row.Period:O}")},,9999",
                $"{subtotal.Replace("{0}", row.Product)},,,9999",
            ];
            return lines.Take(
                row.Locale != "48" ? 1
                : row.Period.Day != 20 ? 2
                : 3
            );
        });
        var input = Shop.WithActuals($"Item,Week,Store,Qty\n{rows}{total},,,9999\n");

        Shop.AssertScores(input);
        Assert.Contains("actuals.csv: skipped 9 rows of totals (first at line 5).", Summary(input).Notes);
    }

    [Fact]
    public void A_pivot_in_outline_form_with_a_column_per_locale_and_one_of_totals_is_read() =>
        Assert.Equal(
            ["p 1 /: A=1", "p 1 actual: A=3 B=0", "q 1 actual: A=5 B=0", "p 2 actual: A=4 B=0"],
            Vectors(
                Set(Forecasts, "product,period,A,B,Grand Total\np,,7,-,7\n,1,3,-,3\n,2,4,-,4\nq,,5,-,5\n,1,5,-,5\nGrand Total,,12,-,12\n")
            )
        );

    [Fact]
    public void The_margins_of_pandas_and_a_row_of_dashes_for_units_are_skipped() =>
        Assert.Equal(
            ["p 1 /: A=1", "p 1 actual: A=3 B=4"],
            Vectors(Set(Forecasts, "product,period,locale,actual\n,,,-\np,1,A,3\np,1,B,4\nAll,,,7\n"))
        );

    [Fact]
    public void A_pivot_in_compact_form_is_refused_with_the_remedy() =>
        Refused(Set(Forecasts, "Row Labels,2025-01-06\np,3\nA,1\nB,2\nq,3\nA,3\n"), "tabular form");

    [Theory]
    [InlineData("p,1,A,1\n,1,B,1\n,2,A,1\np,2,B,1\n")]
    [InlineData("p,1,A,1\nq,1,A,1\nr,1,A,1\n,1,A,1\ns,1,A,1\n,1,B,1\n")]
    [InlineData("Colgate Total,1,A,1\nColgate Total,1,,1\n")]
    public void Keys_that_are_merely_missing_are_still_refused(string rows) =>
        Refused(Set(Forecasts, "product,period,locale,actual\n" + rows), "is empty");

    [Fact]
    public void A_merged_label_holds_for_its_rows_but_a_merged_amount_counts_once()
    {
        object?[][] rows =
        [
            ["locale", "period", "product", "actual"],
            ["A", new Workbook.Merged(1, "B2:B3"), new Workbook.Merged("p", "C2:C5"), 3],
            ["B", null, null, 4],
            ["A", 2, null, new Workbook.Merged(5, "D4:D5")],
            ["B", 2, null, null],
        ];

        Assert.Equal(["p 1 /: A=1", "p 1 actual: A=3 B=4", "p 2 actual: A=5 B=NaN"], Vectors(WithSheet(rows)));
    }

    [Theory]
    [InlineData("2.375")]
    [InlineData("2,375")]
    public void Text_with_thousands_among_a_workbooks_whole_numbers_asks(string pasted) =>
        Assert.Equal(
            "p 1 actual: A=980 B=2375",
            Vectors(
                Advice.Refusal(
                    WithSheet([
                        ["product", "period", "locale", "actual"],
                        ["p", 1, "A", 980],
                        ["p", 1, "B", pasted],
                    ]),
                    "--decimal"
                )
            )[1]
        );

    [Fact]
    public void A_dash_is_zero_demand_but_no_cost()
    {
        var input = Set(Forecasts, "product,period,locale,actual\np,1,A, –  \np,1,B,2\n");

        Assert.Equal("p 1 actual: A=0 B=2", Vectors(input)[1]);
        Assert.Contains("a dash as zero", Assert.Single(Summary(input).Notes));
        Refused(input with { Locales = [], Costs = Text(",A,B\nA,0,-\nB,1,0\n") }, "is not a number");
    }

    [Theory]
    [InlineData("All products", 0.01)]
    [InlineData("9999", 0)]
    public void A_product_that_is_the_sum_of_the_others_is_noted(string name, double off)
    {
        var sums = Shop.Rows.GroupBy(row => (row.Period, row.Locale), row => row.Actual);
        var rows = string.Concat(
            sums.Select(sum => FormattableString.Invariant($"{name},{sum.Key.Period:O},{sum.Key.Locale},{sum.Sum() * (1 + off)}\n"))
        );

        Shop.AssertScores(Advice.Note(Set(Shop.Forecasts + rows, Shop.Actuals + rows, Shop.Locales), "--ignore-product"));
        Assert.Empty(Summary(Shop.WithActuals(Shop.Actuals + rows)).Notes);
    }

    [Fact]
    public void A_locale_that_is_the_sum_of_the_others_is_noted()
    {
        var sums = Shop.Rows.GroupBy(row => (row.Product, row.Period), row => row.Actual);
        var rows = string.Concat(sums.Select(sum => $"{sum.Key.Product},{sum.Key.Period:O},US,{sum.Sum()}\n"));

        Shop.AssertScores(Advice.Note(Set(Shop.Forecasts, Shop.Actuals + rows, Shop.Locales + "US,39.5,-98.25\n"), "--ignore-locale"));
    }

    [Fact]
    public void A_product_merely_called_total_is_not_noted() =>
        Assert.Empty(
            Summary(Set(Shop.Forecasts.Replace("tea", "Colgate Total"), Shop.Actuals.Replace("tea", "Colgate Total"), Shop.Locales)).Notes
        );

    [Fact]
    public void A_total_in_place_of_a_locale_or_a_period_is_skipped()
    {
        const string Totals = "tea,2025-01-06,Total,9\ntea,Total,01,9\n";
        var input = Set(Shop.Forecasts + Totals, Shop.Actuals + Totals, Shop.Locales);

        Shop.AssertScores(input);
        Assert.Equal(2, Summary(input).Notes.Count);
    }

    private static InputSet WithSheet(object?[][] rows) => Set(Forecasts, "") with { Actuals = Bytes(Workbook.Of(("Sheet1", rows))) };
}
