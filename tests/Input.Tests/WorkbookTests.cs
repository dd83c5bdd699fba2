using System.Globalization;
using GotEval.Input;
using GotEval.Input.Formats.Excel;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

public class WorkbookTests
{
    private static readonly object?[][] Forecasts = Sheet("Forecast", row => row.Forecast);
    private static readonly object?[][] Actuals = Sheet("Actual", row => row.Actual);
    private static readonly object?[][] Notes =
    [
        ["Exported on Monday"],
        ["Do not edit"],
    ];

    [Fact]
    public void Typed_dates_and_numeric_ids_give_the_same_scores() =>
        Shop.AssertScores(Shop.Clean with { Forecasts = Bytes(Workbook.Of(("Sheet1", Forecasts))) });

    [Fact]
    public void The_table_may_follow_notes_and_titles_and_stand_off_the_corner() =>
        Shop.AssertScores(
            Shop.Clean with
            {
                Forecasts = Bytes(
                    Workbook.Of(
                        ("Read me", Notes),
                        (
                            "Plan",
                            [
                                ["Weekly plan"],
                                [],
                                .. Forecasts.Select(row => (object?[])[null, .. row]),
                                [],
                                [null, "Total", null, null, 1e5],
                            ]
                        )
                    )
                ),
            }
        );

    [Fact]
    public void One_workbook_can_hold_every_table()
    {
        var book = Bytes(
            Workbook.Of(
                ("Sheet1", Actuals),
                ("Sheet2", Forecasts),
                (
                    "Sheet3",
                    [
                        ["Store", "Lat", "Lon"],
                        ["01", 32.5, -86.75],
                        ["06", 37.25, -119.5],
                        ["48", 31.125, -99.25],
                    ]
                )
            )
        );

        Shop.AssertScores(
            new InputSet
            {
                Forecasts = book,
                Actuals = book,
                Locales = book,
            }
        );
    }

    [Fact]
    public void Two_likely_sheets_need_a_choice()
    {
        var input = Shop.Clean with { Forecasts = Bytes(Workbook.Of(("Old", Sheet("Forecast", _ => 1)), ("New", Forecasts))) };

        Refused(input, "\"Old\", \"New\"", "--sheet forecasts=NAME");
        Refused(input with { Options = new() { Sheets = ["Newer"] } }, "no sheet \"Newer\"");
        Shop.AssertScores(input with { Options = new() { Sheets = ["new"] } });
        Shop.AssertScores(input with { Options = new() { Sheets = ["actuals=Old", "forecasts=New"] } });
    }

    [Fact]
    public void A_column_per_period_may_have_typed_dates_in_its_header() =>
        Shop.AssertScores(
            Shop.Clean with
            {
                Forecasts = Bytes(
                    Workbook.Of(
                        (
                            "Plan",
                            [
                                ["SKU", "Store", .. Shop.Rows.Select(row => row.Period).Distinct().Cast<object>()],
                                .. Shop
                                    .Rows.GroupBy(row => (row.Product, row.Locale))
                                    .Select(rows =>
                                        (object?[])[rows.Key.Product, rows.Key.Locale, .. rows.Select(row => (object)row.Forecast)]
                                    ),
                            ]
                        )
                    )
                ),
            }
        );

    [Fact]
    public void A_bad_cell_is_refused_with_its_row() =>
        Refused(
            Shop.Clean with
            {
                Forecasts = Bytes(Workbook.Of(("Plan", [.. Forecasts, [], ["jam", new DateOnly(2025, 1, 6), 1, "about 5"]]))),
            },
            "row 21, column \"Forecast\"",
            "about 5"
        );

    [Fact]
    public void An_error_cell_is_unknown() =>
        Assert.Contains(
            "jam 2025-01-06 /: 01=NaN",
            Vectors(
                Shop.Clean with
                {
                    Forecasts = Bytes(
                        Workbook.Of(("Plan", [.. Forecasts, ["jam", new DateOnly(2025, 1, 6), 1, new Workbook.Error("#DIV/0!")]]))
                    ),
                }
            )
        );

    /// <summary>Written with xlwt: a sheet of notes, then one with a merged product, dates, and stores formatted as 000.</summary>
    [Fact]
    public void The_old_binary_format_is_read() =>
        Assert.Contains(
            "tea 2025-01-06 actual: 007=3.5 008=4",
            Vectors(
                Set("product,period,locale,forecast\ntea,2025-01-06,007,1\n", "", "locale,x,y\n7,0,0\n007,1,0\n008,2,0\n") with
                {
                    Actuals = Bytes(File.ReadAllBytes(Testing.Repository.PathOf("tests", "Input.Tests", "Fixtures", "merged.xls"))),
                }
            )
        );

    [Fact]
    public void A_cut_workbook_is_refused() =>
        Refused(Shop.Clean with { Forecasts = Bytes(Workbook.Of(("Plan", Forecasts))[..^40]) }, "damaged, cut short");

    private static object?[][] Sheet(string title, Func<Shop.Row, double> value) =>
        [
            ["Product", "Period", "Locale", title],
            .. Shop.Rows.Select(row =>
                new object[] { row.Product, row.Period, int.Parse(row.Locale, CultureInfo.InvariantCulture), value(row) }
            ),
        ];
}
