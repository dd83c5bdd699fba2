using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>Ids, and the names of the columns that hold them.</summary>
public class KeyTests
{
    [Theory]
    [InlineData(",1,")]
    [InlineData(",1.0,")]
    [InlineData(",001,")]
    public void A_locale_matches_by_number(string spelling) =>
        Shop.AssertScores(Shop.WithForecasts(Shop.Forecasts.Replace(",01,", spelling)));

    [Fact]
    public void A_locale_matches_in_any_case_and_na_is_namibia() =>
        Assert.Equal(
            ["all 1 /: CA=1 NA=2", "all 1 actual: CA=3 NA=NaN"],
            Vectors(
                Set("period,locale,forecast\n1,ca ,1\n1,NA,2\n", "period,locale,actual\n1,CA,3\n1,NA,NA\n", "locale,x,y\nNA,0,0\nCA,1,1\n")
            )
        );

    [Fact]
    public void A_locale_that_fits_two_must_be_exact()
    {
        const string Locales = "locale,x,y\n01,0,0\n1,100,0\n";

        Assert.Equal(
            100,
            Assert.Single(Scores.Of(Set("period,locale,forecast\n1,01,1\n", "period,locale,actual\n1,1,1\n", Locales))).Got,
            1e-9
        );
        Refused(
            Set("period,locale,forecast\n1,1.0,1\n", "period,locale,actual\n1,1,1\n", Locales),
            "\"1.0\" could be any of \"01\", \"1\""
        );
    }

    [Fact]
    public void Products_are_text() =>
        Assert.Equal(
            Shop.Expected.Select(score => score with { Product = score.Product == "tea" ? "7" : "007" }),
            Scores.Of(
                Set(
                    Shop.Forecasts.Replace("crème", "007").Replace("tea", "7"),
                    Shop.Actuals.Replace("crème", "007").Replace("tea", "7"),
                    Shop.Locales
                )
            )
        );

    [Theory]
    [InlineData("Tea")]
    [InlineData("tea.")]
    [InlineData("ｔｅａ")]
    public void Products_that_look_alike_are_kept_apart_with_a_note(string twin) =>
        Assert.Contains($"\"{twin}\"", Assert.Single(Summary(Shop.WithForecasts(Shop.Forecasts.Replace("tea", twin))).Notes));

    [Fact]
    public void A_coordinate_is_not_taken_for_the_actual() =>
        Shop.AssertScores(
            Shop.WithActuals(Shop.Csv("sku,date,store,x,y,sales", row => $"{row.Product},{row.Period:O},{row.Locale},1,2,{row.Actual}"))
        );

    [Fact]
    public void A_horizon_is_one_number_however_written() =>
        Assert.Equal(
            "all 1 /1: A=1 B=2",
            Vectors(Set("horizon,period,locale,forecast\n1,1,A,1\n1.0,1,B,2\n", "period,locale,actual\n1,A,1\n"))[0]
        );

    [Theory]
    [InlineData("sku,date,store,prediction", "item,week,location,sales", "store,lat,lon")]
    [InlineData("Item ID,Week Ending,Store_Nbr,Qty", "ProductId,DS,State,y", "id,Latitude (°N),Long")]
    [InlineData("item_id,timestamp,region,Forecast (units)", "item_id,timestamp,region,target", "name,lat,lng")]
    public void Usual_names_need_no_option(string forecasts, string actuals, string locales) =>
        Shop.AssertScores(Set(Headed(forecasts, Shop.Forecasts), Headed(actuals, Shop.Actuals), Headed(locales, Shop.Locales)));

    [Fact]
    public void Other_names_are_given_by_option_and_hold_where_they_occur() =>
        Shop.AssertScores(
            Set(
                Headed("family,period,outlet,plan", Shop.Forecasts),
                Headed("product,Tag,branch,sold_units", Shop.Actuals),
                Headed("outlet,north,east", Shop.Locales),
                new()
                {
                    Columns =
                    [
                        "product=family",
                        "locale=outlet",
                        "locale=branch",
                        "period=tag",
                        "forecast=plan",
                        "actual=sold_units",
                        "latitude=north",
                        "longitude=east",
                    ],
                }
            )
        );

    [Theory]
    [InlineData("sku,date,store,forecast,week", "--column period=NAME", "period=date")]
    [InlineData("sku,date,store,prediction,location", "--column locale=NAME", "locale=store")]
    [InlineData("sku,date,store,qty,price", "--column forecast=NAME", "forecast=qty")]
    public void Two_likely_columns_need_a_choice(string header, string remedy, string choice)
    {
        var input = Shop.WithForecasts(Shop.Csv(header, row => $"{row.Product},{row.Period:O},{row.Locale},{row.Forecast},6"));

        Refused(input, "line 1", remedy);
        Shop.AssertScores(input with { Options = new() { Columns = [choice] } });
    }

    [Fact]
    public void A_choice_can_be_for_one_table()
    {
        var input = Set(
            Shop.Csv("product,period,locale,forecast,id", row => $"{row.Product},{row.Period:O},{row.Locale},{row.Forecast},x"),
            Shop.Actuals,
            "id,latitude,longitude,city\n01,32.5,-86.75,06\n06,37.25,-119.5,48\n48,31.125,-99.25,01\n"
        );

        Refused(input, "locales.csv", "\"id\", \"city\"");
        Shop.AssertScores(input with { Options = new() { Columns = ["locales.locale=id"] } });
    }

    [Fact]
    public void The_contracts_name_beats_a_usual_one() =>
        Shop.AssertScores(
            Shop.WithForecasts(
                Shop.Csv("product,period,locale,forecast,sku,date,store,qty", row =>
                    $"{row.Product},{row.Period:O},{row.Locale},{row.Forecast},1,2,3,4"
                )
            )
        );

    [Theory]
    [InlineData("locale=stoer", "no file has")]
    [InlineData("shop=store", "ROLE=NAME")]
    [InlineData("locale", "ROLE=NAME")]
    public void A_bad_choice_is_refused(string choice, string problem) =>
        Refused(Shop.Clean with { Options = new() { Columns = [choice] } }, problem);

    [Fact]
    public void A_column_named_twice_is_refused() =>
        Refused(Shop.WithForecasts("product,period,locale,forecast,forecast\ntea,1,01,1,2\n"), "two columns are called \"forecast\"");

    [Fact]
    public void With_no_product_column_there_is_one_product()
    {
        var tea = Shop.Expected.Where(score => score.Product == "tea").ToList();
        var (forecasts, actuals) = (OnlyTea(Shop.Forecasts), OnlyTea(Shop.Actuals));

        Assert.Equal(tea, Scores.Of(Set(forecasts, Unnamed(actuals), Shop.Locales)));
        Assert.Equal(tea, Scores.Of(Set(Unnamed(forecasts), actuals, Shop.Locales)));
        Assert.Equal(
            tea.Select(score => score with { Product = "all" }),
            Scores.Of(Set(Unnamed(forecasts), Unnamed(actuals), Shop.Locales))
        );
        Refused(Shop.WithActuals(Unnamed(actuals)), "actuals.csv", "no product column", "\"crème\", \"tea\"");

        static string OnlyTea(string csv) =>
            string.Join('\n', csv.Split('\n').Where(line => !line.StartsWith("crème", StringComparison.Ordinal)));

        static string Unnamed(string csv) => csv.Replace("product,", "").Replace("tea,", "");
    }

    [Fact]
    public void A_product_column_with_an_unknown_name_is_pointed_out() =>
        Refused(
            Set(Headed("family,period,locale,forecast", Shop.Forecasts), Headed("family,period,locale,actual", Shop.Actuals), Shop.Locales),
            "not read (\"family\")"
        );

    private static string Headed(string header, string csv) => header + csv[csv.IndexOf('\n')..];
}
