using System.Text.Json.Nodes;
using System.Xml.Linq;
using GotEval.Contracts.Demand;
using GotEval.Reports;
using GotEval.Reports.Drawing;
using GotEval.Reports.Maps;
using GotEval.Reports.Markup;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace GotEval.Reports.Tests;

public sealed class MapTests(Studio studio)
{
    private static readonly Locale Suva = new("Suva", null, 178.0, -17.8),
        Apia = new("Apia", null, -172.4, -13.6),
        Sydney = new("Sydney", null, 150.5, -33.5);

    [Fact]
    public async Task Alaska_has_an_inset_that_holds_its_islands_beyond_the_date_line()
    {
        var geography = await (await studio.Sample).ReadGeographyAsync();

        var layout = new MapLayout(geography, null);

        Assert.Equal([null, "Alaska", "Hawaii", "Puerto Rico"], layout.Panes.Select(pane => pane.Title));
        var alaska = layout.Panes[1];
        Assert.True(alaska.Box.Contains(alaska.Place(alaska.Projection.Point(new Coordinate(172.9, 52.9)))));
        Assert.All(geography.Locales.Index().Where(locale => locale.Item.Id is "AK" or "TX" or "ME" or "PR"), locale =>
            Assert.True(IsOnLand(layout, Outlines.States, locale.Index), locale.Item.Id)
        );
    }

    [Fact]
    public void Neighbours_across_the_date_line_stand_side_by_side_on_their_land()
    {
        var layout = new MapLayout(new Geography(GeographyKind.GreatCircle, [Sydney, Suva, Apia]), null);

        Assert.InRange(layout.PlaceOf(1).X, layout.PlaceOf(0).X + 100, layout.PlaceOf(2).X - 50);
        Assert.All([0, 1, 2], locale => Assert.True(IsOnLand(layout, Outlines.Countries, locale)));
    }

    [Fact]
    public void On_a_world_map_nothing_streaks_from_edge_to_edge()
    {
        Locale[] world =
        [
            .. Enumerable.Range(0, 12).Select(index => new Locale($"{index}", null, -165 + (30 * index), index % 2 == 0 ? 65 : -40)),
        ];

        var layout = new MapLayout(new Geography(GeographyKind.GreatCircle, world), null);

        Assert.All(RingsOf(layout.Panes[0], Outlines.Countries), ring =>
            Assert.InRange(ring.Zip(ring.Skip(1), (a, b) => Math.Abs(a.X - b.X)).Max(), 0, 100)
        );
        Assert.Equal([true, true], layout.StrokesOf(0, 11).Select(ends => Math.Abs(ends[0].X - ends[1].X) < Svg.Width / 2));
    }

    [Fact]
    public void The_finest_outlines_are_simplified_to_a_bounded_size()
    {
        var random = new Random(1);
        var outlines = new Outlines([
            .. Enumerable
                .Range(0, 3000)
                .Select(_ =>
                {
                    var (x, y) = (100 * random.NextDouble(), 100 * random.NextDouble());
                    var ring = Enumerable
                        .Range(0, 60)
                        .Select(step => new Coordinate(x + Math.Cos(step * 0.1) + random.NextDouble(), y + Math.Sin(step * 0.1)))
                        .ToList();
                    return ring.Append(ring[0]).ToArray();
                }),
        ]);

        var layout = new MapLayout(new Geography(GeographyKind.Euclidean, [new("a"), new("b", null, 100, 100)]), outlines);

        Assert.InRange(layout.Panes[0].Trace(outlines).Length, 50_000, 700_000);
    }

    [Fact]
    public void Locales_that_came_as_polygons_are_their_own_outlines()
    {
        const string Square = """
            {"type":"FeatureCollection","features":[{"type":"Feature","id":"a","properties":{},
            "geometry":{"type":"Polygon","coordinates":[[[0,0],[2,0],[2,2],[0,2],[0,0]]]}}]}
            """;
        var geography = new Geography(GeographyKind.GreatCircle, [new("a", null, 1, 1)]) { Outlines = Square };

        var artist = IFlowArtist.For(geography, null);

        var corners = Parse(Assert.Single(Styled(artist.Definitions, "land")).Attribute("d")!.Value).Single();
        Assert.Null(artist.Credit);
        Assert.InRange(new Envelope(corners).Width, 300, Svg.Width - 20);
    }

    [Theory]
    [InlineData("locale,latitude,longitude\na,48,2\nb\u001b<&,52,13\n", "land", "arrow")]
    [InlineData("locale,x,y\na,0,0\nb\u001b<&,3,4\n", "grid", "arrow")]
    [InlineData("from,to,cost\na,b\u001b<&,5\n", "board", "square")]
    public async Task A_plans_picture_is_well_formed_and_suits_its_locales(string places, string backdrop, string lane)
    {
        var results = await studio.ScoreAsync("m,0,p,1,a,1\n", "p,1,b\u001b<&,1\n", places);

        var picture = XElement.Load(
            new MemoryStream(await PlanExport.ToSvgAsync(results, await results.FindCellAsync("p", new("1")), null, default))
        );

        Assert.NotEmpty(Styled(picture, backdrop));
        Assert.StartsWith(@"a → b\u001b<&", Assert.Single(Styled(picture, lane)).Value);
    }

    [Fact]
    public async Task GeoJson_has_every_lane_and_cuts_one_at_the_date_line()
    {
        var results = await studio.ScoreAsync("m,0,p,1,w,4\n", "p,1,w,1\np,1,e,3\n", "locale,latitude,longitude\nw,10,170\ne,30,-170\n");

        var features = JsonNode.Parse(await PlanExport.ToGeoJsonAsync(results, await results.FindCellAsync("p", new("1")), default))![
            "features"
        ]!.AsArray();

        Assert.Equal(
            ["[[[170,10],[180,20]],[[-180,20],[-170,30]]]", "[170,10]"],
            features.Select(feature => feature!["geometry"]!["coordinates"]!.ToJsonString())
        );
        Assert.Equal([3, 1], features.Select(feature => Math.Round((double)feature!["properties"]!["units"]!, 6)));
    }

    private static IEnumerable<XElement> Styled(XElement root, string style) =>
        root.Descendants().Where(element => (string?)element.Attribute("class") == style);

    private static bool IsOnLand(MapLayout layout, Outlines outlines, int locale) =>
        layout.Panes.SelectMany(pane => RingsOf(pane, outlines)).Any(ring => PointLocation.IsInRing(layout.PlaceOf(locale), ring));

    private static IEnumerable<Coordinate[]> RingsOf(Pane pane, Outlines outlines) => Parse(pane.Trace(outlines));

    private static IEnumerable<Coordinate[]> Parse(string path) =>
        path.Split(['M', 'Z'], StringSplitOptions.RemoveEmptyEntries)
            .Select(ring =>
            {
                var points = ring.Split(' ')
                    .Select(point => Array.ConvertAll(point.Split(','), System.Xml.XmlConvert.ToDouble))
                    .Select(point => new Coordinate(point[0], point[1]))
                    .ToList();
                return points.Append(points[0]).ToArray();
            });
}
