using System.Text.Json;
using GotEval.Input;
using GotEval.Input.Reading;
using GotEval.Solvers;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

public class LocaleTests
{
    [Theory]
    [InlineData("01", "06", "48")]
    [InlineData("1", "6", "48")]
    [InlineData("al", "ca", "US-TX")]
    [InlineData("Alabama", "CALIFORNIA", "texas")]
    public void Built_in_states_go_by_code_abbreviation_or_name(string alabama, string california, string texas)
    {
        Assert.Equal(Scores.Of(Spelled("AL", "CA", "TX")), Scores.Of(Spelled(alabama, california, texas)));

        static InputSet Spelled(string alabama, string california, string texas) =>
            Shop.WithForecasts(
                Shop.Forecasts.Replace(",01,", $",{alabama},").Replace(",06,", $",{california},").Replace(",48,", $",{texas},")
            ) with
            {
                Locales = [InputSource.UsStates],
            };
    }

    [Fact]
    public void Angles_may_have_decimal_commas() =>
        Shop.AssertScores(Shop.Clean with { Locales = Text("locale;lat;lon\n01;32,500;-86,750\n06;37,250;-119,500\n48;31,125;-99,250\n") });

    [Fact]
    public void Geojson_points_give_the_same_scores() =>
        Shop.AssertScores(
            WithFeatures(
                """ "id":"01","properties":{"name":"Alabama","lat":0},"geometry":{"type":"Point","coordinates":[-86.75,32.5]} """,
                """ "id":"06","properties":null,"geometry":{"type":"Point","coordinates":[-119.5,37.25,100]} """,
                """ "id":"48","geometry":{"type":"Point","coordinates":[-99.25,31.125]} """
            )
        );

    [Fact]
    public void Geojson_polygons_give_their_centroids_and_keep_their_outlines()
    {
        var input = WithFeatures(
            """
            "id":0,"properties":{"GEOID":"01"},"geometry":{"type":"Polygon",
            "coordinates":[[[-87.75,31.5],[-85.75,31.5],[-85.75,32],[-85.75,33.5],[-87.75,33.5],[-87.75,31.5]]]}
            """,
            """
            "id":1,"properties":{"GEOID":"06"},"geometry":{"type":"MultiPolygon",
            "coordinates":[[[[179,37],[180,37],[180,37.5],[179,37.5],[179,37]]],
            [[[-180,37],[-58,37],[-58,37.5],[-180,37.5],[-180,37]]]]}
            """,
            """ "id":2,"properties":{"GEOID":"48"},"geometry":{"type":"Point","coordinates":[-99.25,31.125]} """
        );
        using var read = InputReader.Read(input, null, default);
        using var outlines = JsonDocument.Parse(read.Geography.Outlines!);

        Assert.All(Shop.Expected.Zip(Scores.Of(input)), pair => Assert.Equal(pair.First.Got, pair.Second.Got, 1e-7));
        Assert.Equal(
            ["01", "06"],
            outlines.RootElement.GetProperty("features").EnumerateArray().Select(feature => feature.GetProperty("id").GetString())
        );
    }

    [Theory]
    [InlineData("null", "no finite coordinate")]
    [InlineData("""{"type":"Point","coordinates":[32.5,-186.75]}""", "swapped")]
    [InlineData("""{"type":"Polygon","coordinates":[[[0,0],[1,"x"]]]}""", "not valid GeoJSON")]
    public void A_bad_feature_is_named(string geometry, string problem) =>
        Refused(WithFeatures($""" "id":"01","geometry":{geometry} """), "feature 1", problem);

    [Theory]
    [InlineData("locale,latitude,longitude\n01,-86.75,32.5\n06,-119.5,37.25\n", "line 3, column \"latitude\"", "swapped")]
    [InlineData("locale,latitude,longitude\n01,32.5,400\n", "line 2, column \"longitude\"", "outside -180 to 180")]
    [InlineData("locale,latitude,longitude\n01,,-86\n", "line 2, column \"latitude\"", "no finite coordinate")]
    [InlineData("locale,x,y\n01,0,0\n01,1,1\n", "line 3", "the first is at line 2")]
    [InlineData("locale,latitude\n01,32\n", "line 1", "--column longitude=NAME")]
    [InlineData("locale,x,y\n01,0,0\n06,1e300,0\n", "locales.csv", "pass the limit")]
    [InlineData("locale,x,y\n", "locales.csv", "no locale")]
    public void A_bad_locale_table_is_refused(string locales, string place, string problem) =>
        Refused(Set(Shop.Forecasts, Shop.Actuals, locales), place, problem);

    [Fact]
    public void A_row_of_totals_is_no_locale() =>
        Assert.Equal(
            Scores.Of(Shop.Clean with { Locales = Text("locale,x,y\n01,1,2\n06,5,3\n48,9,1\n") }),
            Scores.Of(Shop.Clean with { Locales = Text("locale,x,y\n01,1,2\n06,5,3\n48,9,1\nTotal,15,6\n") })
        );

    [Fact]
    public void The_unit_and_power_are_recorded_and_checked()
    {
        using var input = InputReader.Read(
            Shop.Clean with
            {
                Options = new() { Unit = "mi", CostPower = 2 },
            },
            null,
            default
        );

        Assert.Equal(("mi", 2), (input.Geography.Unit, input.Geography.CostPower));
        Refused(Shop.Clean with { Options = new() { Unit = "m" } }, "km or mi");
        Refused(Shop.Clean with { Options = new() { CostPower = 0 } }, "--cost-power");
        Refused(Shop.Clean with { Options = new() { CostPower = 100 } }, "a lower --cost-power");
    }

    [Fact]
    public void Too_many_locales_are_refused_at_the_first_too_many() =>
        Refused(
            Shop.Clean with
            {
                Locales = Text("locale,x,y\n" + string.Concat(Enumerable.Range(0, CostMatrix.MaxLocales + 50).Select(i => $"{i},0,0\n"))),
            },
            $"line {CostMatrix.MaxLocales + 2}",
            "which is the limit"
        );

    private static InputSet WithFeatures(params string[] features)
    {
        var listed = string.Join(",\n", features.Select(feature => $$"""{"type":"Feature",{{feature}}}"""));
        return Shop.Clean with { Locales = Text($$"""{"type":"FeatureCollection","features":[{{listed}}]}""") };
    }
}
