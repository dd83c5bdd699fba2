using System.Globalization;
using GotEval.Contracts;
using GotEval.Input;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>Tables with both sides, and wide tables.</summary>
public class ShapeTests
{
    private const string Both = "model,period,locale,forecast,actual\n";

    [Theory]
    [InlineData("product,period,locale,forecast,actual")]
    [InlineData("sku,date,store,prediction,sales")]
    public void One_table_may_hold_both_sides(string header) =>
        Shop.AssertScores(Data(Shop.Csv(header, row => $"{row.Product},{row.Period:O},{row.Locale},{row.Forecast},{row.Actual}")));

    [Fact]
    public void A_year_beside_week_numbers_is_not_left_out_silently() =>
        Assert.Contains(Summary(Set("year,week,locale,forecast\n2025,3,A,1\n", "year,week,locale,actual\n2024,3,A,1\n")).Notes, note =>
            note.Contains("years is not read", StringComparison.Ordinal)
        );

    [Fact]
    public void A_table_of_both_sides_that_is_given_as_each_points_to_data()
    {
        const string Both = "model,product,period,locale,forecast,actual\nm,p,1,A,3,1\nn,p,1,A,2,1\n";

        Refused(Set(Both, Both), "a second actual", "give it with --data");
    }

    [Fact]
    public void Actuals_repeated_for_each_model_count_once() =>
        Assert.Equal(
            ["all 1 m/: 01=1 06=2", "all 1 n/: 01=3 06=4 48=5", "all 1 actual: 01=7 06=8 48=9"],
            Vectors(Data(Both + "m,1,01,1,7\nm,1,06,2,\nn,1,01,3,7\nn,1,06,4,8\nn,1,48,5,9\n", new() { Duplicates = DuplicateRule.Sum }))
        );

    [Fact]
    public void Repeated_rows_add_up_on_both_sides() =>
        Assert.Equal(
            ["all 1 m/: 01=3", "all 1 n/: 01=4", "all 1 actual: 01=10"],
            Vectors(Data(Both + "m,1,01,1,5\nm,1,01,2,5\nn,1,01,4,10\n", new() { Duplicates = DuplicateRule.Sum }))
        );

    [Theory]
    [InlineData(DuplicateRule.Fail)]
    [InlineData(DuplicateRule.Sum)]
    public void Conflicting_actuals_are_refused(DuplicateRule rule) =>
        Refused(Data(Both + "m,1,01,1,7\nn,1,01,3,8\n", new() { Duplicates = rule }), "line 3", "is 8", "line 2 gives 7");

    [Theory]
    [InlineData("{0}_{1}", "{product}_{locale}")]
    [InlineData("s/{1}/{0}", "s/{locale}/{product}")]
    [InlineData("{0}{1}", "(?P<product>.+)(?P<locale>[0-9]{2})")]
    public void Nixtlas_cross_validation_gives_models_and_horizons(string id, string pattern)
    {
        var input = Data(Shop.Csv(",unique_id,ds,cutoff,y,AutoETS,AutoETS-lo-90,AutoETS-hi-90,Mean", row =>
            {
                var series = string.Format(CultureInfo.InvariantCulture, id, row.Product, row.Locale);
                return $"0,{series},{row.Period:O},2024-12-30,{row.Actual},{row.Forecast},0,9,{row.Actual}";
            }), new() { IdPattern = pattern });

        var scores = Scores.Of(input).ToLookup(score => score.Model);

        Assert.Equal(["AutoETS", "Mean"], scores.Select(model => model.Key));
        Assert.Equal(Shop.Expected.Select((score, i) => score with { Model = "AutoETS", Horizon = $"{(i / 2) + 1}" }), scores["AutoETS"]);
        Assert.All(scores["Mean"], score => Assert.Equal(0, score.Got, 1e-9));
        Assert.Equal(Scores.Of(input), Scores.Of(input with { Forecasts = input.Data, Actuals = input.Data, Data = [] }));
        Refused(input with { Options = new() }, "--id-pattern");
    }

    [Fact]
    public void Known_locales_tell_where_an_id_splits() =>
        Assert.Equal(
            ["FOODS_1_001 1 m/: CA_1=2", "FOODS_1_001 1 actual: CA_1=1"],
            Vectors(
                Data("unique_id,ds,y,m\nFOODS_1_001_CA_1,1,1,2\n", new() { IdPattern = "{product}_{locale}" }) with
                {
                    Locales = Text("locale,x,y\nCA_1,0,0\n01,1,1\n"),
                }
            )
        );

    [Theory]
    [InlineData("{product}-{locale}", "does not fit")]
    [InlineData("(?<product>.+)", "must be a template")]
    [InlineData("((", "must be a template")]
    public void A_bad_pattern_is_refused(string pattern, string problem) =>
        Refused(Data("unique_id,ds,y,m\ntea_01,1,1,2\n", new() { IdPattern = pattern }), problem);

    [Theory]
    [InlineData("2025-01-31", "2025-02-28", "2025-03-31")]
    [InlineData("2025-01-01", "2025-04-01", "2025-07-01")]
    [InlineData("2025-01-09", "2025-01-10", "2025-01-13")]
    [InlineData("2025-01-10", "2025-01-11", "2025-01-12")]
    [InlineData("2025-01-06 22:00", "2025-01-06 23:00", "2025-01-07 00:00")]
    [InlineData("2024-W52", "2025-W01", "2025-W02")]
    [InlineData("17", "18", "19")]
    public void The_horizon_counts_steps_from_the_cutoff(string cutoff, string first, string second) =>
        Assert.Equal(
            ["1", "2"],
            Scores.Of(Data($"unique_id,ds,cutoff,y,m\n01,{first},{cutoff},1,1\n01,{second},{cutoff},1,1\n")).Select(score => score.Horizon)
        );

    [Fact]
    public void Model_columns_can_be_chosen() =>
        Assert.Equal(
            ["a", "c"],
            Scores
                .Of(Data("period,locale,actual,a,b,c\n1,01,1,1,1,1\n", new() { Columns = ["forecast=a", "forecast=c"] }))
                .Select(score => score.Model)
        );

    [Fact]
    public void A_column_per_period_gives_the_same_scores()
    {
        var input = Set(
            PerPeriod(row => row.Forecast, "1/6/2025,1/13/2025,1/20/2025"),
            PerPeriod(row => row.Actual, "2025-W02,2025-W03,2025-W04"),
            Shop.Locales
        );

        Shop.AssertScores(input);
        Assert.Contains(Summary(input).Notes, note => note.Contains("skipped the columns that are not periods: \"Total\""));
        Assert.Equal(
            Shop.Expected.Select(score => score.Got),
            Scores
                .Of(Set(PerPeriod(row => row.Forecast, "d_1,d_2,d_3"), PerPeriod(row => row.Actual, "d_1,d_2,d_3"), Shop.Locales))
                .Select(score => score.Got)
        );
    }

    [Fact]
    public void A_column_per_locale_gives_the_same_scores()
    {
        var input = Set(PerLocale(row => row.Forecast, "1,6,48"), PerLocale(row => row.Actual, "01,06,48"), Shop.Locales);

        Refused(input, "line 1, column \"US\"", "--ignore-locale US");
        Shop.AssertScores(input with { Options = new() { IgnoredLocales = ["US"] } });
    }

    private static InputSet Data(string text, InputOptions? options = null) =>
        new()
        {
            Data = Text(text),
            Locales = Shop.Clean.Locales,
            Options = options ?? new(),
        };

    private static string PerPeriod(Func<Shop.Row, double> value, string periods) =>
        Pivot($"sku,store,{periods},Total", row => $"{row.Product},{row.Locale}", value);

    private static string PerLocale(Func<Shop.Row, double> value, string locales) =>
        Pivot($"sku,date,{locales},US", row => $"{row.Product},{row.Period:O}", value);

    private static string Pivot(string header, Func<Shop.Row, string> key, Func<Shop.Row, double> value) =>
        header
        + string.Concat(
            Shop.Rows.GroupBy(key, value)
                .Select(row =>
                    $"\n{row.Key},{string.Join(',', row.Append(row.Sum()).Select(number => number.ToString(CultureInfo.InvariantCulture)))}"
                )
        );
}
