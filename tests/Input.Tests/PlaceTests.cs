using System.Globalization;
using GotEval.Contracts;
using static GotEval.Input.Tests.Files;

namespace GotEval.Input.Tests;

/// <summary>Locale tables as they are published, and places that are probably wrong.</summary>
public class PlaceTests
{
    private const string Towns = "01,48.14,11.58\n06,52.52,13.41\n48,53.55,9.99\nK,50.94,6.96\n";

    [Theory]
    [InlineData("USPS\tGEOID\tNAME\tALAND\tINTPTLAT\tINTPTLONG  ", "S{0}\t{0}\tState {0}\t1{0}\t{1}\t{2}")]
    [InlineData("stop_id,stop_code,stop_name,zone,stop_lat,stop_lon", "{0},c{0},Stop {0},1,{1},{2}")]
    [InlineData("name,Filiale,StoreLatitude,StoreLongitude", "Shop {0},{0},{1},{2}")]
    [InlineData("id,region,lat,lon", "{0},south,{1},{2}")]
    public void Published_tables_are_read_by_the_key_that_the_demand_uses(string header, string row) =>
        Shop.AssertScores(Shop.WithLocales(header + "\n" + string.Join('\n', Formatted(row))));

    [Theory]
    [InlineData("""{"ttl":5,"data":{"stations":[ROWS]}}""", """{{"name":[{{"text":"x"}}],"station_id":"{0}","lat":{1},"lon":{2}}}""")]
    [InlineData("""{"links":[{"rel":"next"}],"results":[ROWS]}""", """{{"store":"{0}","lat":{1},"lon":{2}}}""")]
    [InlineData(
        """{"type":"FeatureCollection","features":[ROWS]}""",
        """{{"id":"{0}","properties":{{"state":"x"}},"geometry":{{"type":"Point","coordinates":[{2},{1}]}}}}"""
    )]
    public void Rows_inside_a_document_are_read(string document, string row) =>
        Shop.AssertScores(Shop.WithLocales(document.Replace("ROWS", string.Join(',', Formatted(row)))));

    [Fact]
    public void A_locale_column_is_known_by_its_values_even_beside_a_vaguer_name()
    {
        var input = Shop.WithActuals(
            Shop.Csv("product,period,region,Depot,actual", row => $"{row.Product},{row.Period:O},south,{row.Locale},{row.Actual}")
        );

        Shop.AssertScores(input with { Locales = Text(Shop.Locales.Replace("locale", "Depot")) });
        Assert.Contains(
            "read \"Outlet\" as the locale",
            Assert.Single(Summary(Shop.WithActuals(Shop.Actuals.Replace("locale", "Outlet"))).Notes)
        );
    }

    [Fact]
    public void A_row_number_that_also_fits_the_demand_is_not_taken_as_the_key()
    {
        const string Locales = "id,branch,x,y\n1,2,0,0\n2,3,10,0\n3,1,50,0\n";
        const string Forecasts = "period,locale,forecast\n1,1,1\n1,2,0\n";
        var input = Set(Forecasts, "period,locale,actual\n1,2,1\n", Locales);

        Assert.Equal(50, Assert.Single(Scores.Of(Advice.Refusal(input, "--column"))).Got, 1e-9);
        Assert.Equal(50, Assert.Single(Scores.Of(input with { Forecasts = Text(Forecasts.Replace("locale", "branch")) })).Got, 1e-9);
    }

    [Fact]
    public void A_key_with_a_repeated_row_is_refused_rather_than_replaced() =>
        Refused(Set("period,store,forecast\n1,1,1\n", "period,store,actual\n1,1,1\n", "n,store,x,y\n1,1,0,0\n2,1,5,5\n"), "a second row");

    [Theory]
    [InlineData("locale,Y,X")]
    [InlineData("locale,x,y")]
    public void Degrees_called_x_and_y_are_noted(string header) =>
        Shop.AssertScores(Advice.Note(Shop.WithLocales(Shop.Locales.Replace("locale,latitude,longitude", header)), "--column", "--column"));

    [Theory]
    [InlineData("locale,x,y\n01,0.125,71.25\n06,55.75,3.375\n48,88.5,40.25\n")]
    [InlineData("locale,x,y\n01,431200.25,5411000.75\n06,433200.25,5412000.75\n48,436200.25,5419000.75\n")]
    [InlineData("locale,lat,lon\n01,0,0\n06,0,90\n48,45,45\n")]
    [InlineData("locale,lat,lon\n" + Towns + "NYC,40.71,-74.01\n")]
    public void Sound_places_get_no_note(string locales) => Assert.Empty(Summary(Shop.WithLocales(locales)).Notes);

    [Fact]
    public void The_states_with_their_far_territories_get_no_note() =>
        Assert.Empty(
            Summary(
                Shop.Clean with
                {
                    Locales = [InputSource.UsStates, .. Text("locale,lat,lon\nGU,13.44,144.79\nAS,-14.27,-170.13\n")],
                }
            ).Notes
        );

    [Fact]
    public void A_locale_at_zero_zero_is_refused_until_it_is_dropped() =>
        Shop.AssertScores(Advice.Refusal(Shop.WithLocales(Shop.Locales + "new shop,0.0,0\n"), "--ignore-locale"));

    [Theory]
    [InlineData("8.68,50.11", "are swapped")]
    [InlineData("-50.11,8.68", "latitude has the wrong sign")]
    [InlineData("50.11,-8.68", "longitude has the wrong sign")]
    public void Bent_coordinates_are_noted_with_their_repair(string point, string fault)
    {
        var note = Assert.Single(Summary(Shop.WithLocales($"locale,lat,lon\n{Towns}F,{point}\n")).Notes);

        Assert.Contains("\"F\" on line 6", note);
        Assert.Contains($"{fault}, write latitude 50.11 and longitude 8.68", note);
    }

    private static IEnumerable<string> Formatted(string row) =>
        Shop
            .Locales.Split('\n')[1..^1]
            .Select(line => string.Format(CultureInfo.InvariantCulture, row, [.. line.Split(',').Cast<object>()]));
}
