using System.Globalization;
using GotEval.Contracts;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>What forecasting tools write: ids that hold several keys, hierarchies, and files with no header.</summary>
public class ToolLayoutTests
{
    [Theory]
    [InlineData("item_id,timestamp", "{0}_{1},{2}")]
    [InlineData("series,date", "{1}|{0},{2}")]
    [InlineData("ID", "{0}-{1}-{2}")]
    [InlineData("product,row_id", "{0},{1}_{2}")]
    public void An_id_of_several_keys_is_refused_with_the_pattern_that_splits_it(string header, string keys)
    {
        var input = Shop.WithForecasts(Shop.Csv(header + ",forecast", row => $"{Keys(row)},{row.Forecast}"));

        Shop.AssertScores(Advice.Refusal(input, "--id-pattern"));

        string Keys(Shop.Row row) => string.Format(CultureInfo.InvariantCulture, keys, row.Product, row.Locale, $"{row.Period:O}");
    }

    [Fact]
    public void A_period_in_an_id_is_told_from_a_product_that_has_the_separator() =>
        Assert.Equal(
            ["a-1 2025-01-06 /: A=2", "a-1 2025-01-06 actual: B=3"],
            Vectors(
                Set(
                    "id,locale,forecast\na-1-2025-01-06,A,2\n",
                    "product,period,locale,actual\na-1,2025-01-06,B,3\n",
                    options: new() { IdPattern = "{product}-{period}" }
                )
            )
        );

    [Theory]
    [InlineData("{0}/{1}", "{product}/{locale}", "total tea 06")]
    [InlineData("all/{0}/south/{1}", "all/(?<product>[^/]+)/[^/]+/(?<locale>.+)", "all all/tea all/tea/south")]
    [InlineData("south_{1}_{0}", "south_{locale}_{product}", "Total south south_48")]
    public void The_sums_of_a_hierarchy_are_skipped_wherever_they_stand(string leaf, string pattern, string sums)
    {
        const string Header = "unique_id,ds,forecast";
        var leaves = Shop.Csv(Header, row => $"{Id(row.Product, row.Locale)},{row.Period:O},{row.Forecast}");
        var above = Text(Header + "\n" + string.Concat(sums.Split(' ').Select(id => $"{id},2025-01-06,9\n")), "a.csv");
        var input = Shop.Clean with
        {
            Forecasts = [.. above, .. Text(leaves, "b.csv")],
            Options = new() { IdPattern = pattern },
        };

        Shop.AssertScores(input);
        Assert.Equal(["a.csv: skipped 3 rows of sums above the hierarchy's leaves (first at line 2)."], Summary(input).Notes);
        Refused(input with { Forecasts = Text(leaves + Id("tea", "99") + ",2025-01-06,1\n") }, "line 20", "the locale \"99\"");
        Refused(input with { Forecasts = Text(leaves + "coffee,2025-01-06,1\n") }, "line 20", "does not fit");

        string Id(string product, string locale) => string.Format(CultureInfo.InvariantCulture, leaf, product, locale);
    }

    [Theory]
    [InlineData("{0},{1},{3},{2}")]
    [InlineData("{3};{2};{0};{1}")]
    public void A_file_with_no_header_is_refused_with_the_one_that_it_needs(string line)
    {
        var rows = Shop.Lines(row =>
            [$"{string.Format(CultureInfo.InvariantCulture, line, row.Product, $"{row.Period:O}", row.Locale, row.Actual)}"]
        );

        Shop.AssertScores(Advice.Refusal(Shop.WithActuals(rows), "--header"));
    }

    [Fact]
    public void A_given_header_must_fit_and_gives_way_to_a_files_own()
    {
        var options = new InputOptions { Headers = ["actuals=locale,actual,product,period", "locales=locale,latitude,longitude"] };
        var input = Shop.WithLocales(Shop.Locales[(Shop.Locales.IndexOf('\n') + 1)..]);

        Refused(input, "--header locales=");
        Shop.AssertScores(input with { Options = options });
        Refused(
            input with
            {
                Options = options,
                Actuals = Text("01,5,tea,2025-01-06,x\n"),
            },
            "line 1",
            "names 4 columns, but the row has 5"
        );
    }

    [Fact]
    public void The_older_hubs_give_their_median_and_the_horizon_inside_the_target()
    {
        const string Rows = """
            forecast_date,target,target_end_date,location,type,quantile,value
            2021-01-04,1 wk ahead inc death,2021-01-09,A,point,NA,4
            2021-01-04,1 wk ahead inc death,2021-01-09,A,quantile,0.500,5
            2021-01-04,1 wk ahead inc death,2021-01-09,A,quantile,0.975,9
            2021-01-04,2 wk ahead inc death,2021-01-16,A,point,NA,6
            2021-01-04,1 wk ahead cum death,2021-01-09,A,point,NA,700
            """;
        var input = Set("", "date,location,value\n2021-01-09,A,3\n") with { Forecasts = Text(Rows, "2021-01-04-lab-seir.csv") };

        Refused(input, "\"cum death\", \"inc death\"", "--where forecasts.target=PRODUCT");
        Assert.Equal(
            ["inc death 2021-01-09 lab-seir/1: A=5", "inc death 2021-01-09 actual: A=3", "inc death 2021-01-16 lab-seir/2: A=6"],
            Vectors(input with { Options = new() { Where = ["forecasts.target=inc death"] } })
        );
    }

    [Theory]
    [InlineData("", 3)]
    [InlineData("flu,1,2021-01-09,A,quantile,0.5,8\n", 8)]
    public void A_hubs_samples_count_only_in_a_file_with_nothing_else(string more, double forecast)
    {
        const string Samples =
            "target,horizon,target_end_date,location,output_type,output_type_id,value\n"
            + "flu,1,2021-01-09,A,sample,a,2\nflu,1,2021-01-09,A,sample,b,4\n";

        Assert.Equal(forecast, Assert.Single(Scores.Of(Set(Samples + more, "date,location,value\n2021-01-09,A,3\n"))).ForecastTotal);
    }

    [Theory]
    [InlineData("{1}_{2}_{0}")]
    [InlineData("{0}_{1}_{2}")]
    [InlineData("{2}_{0}_{1}")]
    public void The_advice_for_an_id_of_three_keys_has_them_in_their_order(string id)
    {
        var forecasts = Shop.Csv("id,sales", row =>
            $"{id.Replace("{0}", row.Product).Replace("{1}", $"{row.Period:O}").Replace("{2}", row.Locale)},{row.Forecast}"
        );

        Shop.AssertScores(Advice.Refusal(Shop.WithForecasts(forecasts), "--id-pattern"));
    }
}
