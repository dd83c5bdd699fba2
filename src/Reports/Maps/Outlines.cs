using System.Buffers.Text;
using System.Text.Json;
using GotEval.Contracts;
using GotEval.Input.Phrasing;
using GotEval.Reports.Markup;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO.Converters;

namespace GotEval.Reports.Maps;

/// <summary>The shapes behind a map, as closed rings in the locales' coordinates.</summary>
internal sealed record Outlines(IReadOnlyList<Coordinate[]> Rings)
{
    public const string Credit =
        "Outlines: US Census Bureau and Natural Earth, through us-atlas and world-atlas (© Michael Bostock, ISC licence).";

    private static readonly Lazy<Outlines> BuiltInStates = new(() => Unpack("us-states.rings"));
    private static readonly Lazy<Outlines> BuiltInCountries = new(() => Unpack("countries.rings"));
    private static readonly Lazy<JsonSerializerOptions> Dialect = new(() => new() { Converters = { new GeoJsonConverterFactory() } });

    public static Outlines States => BuiltInStates.Value;

    /// <summary>Without the United States, which <see cref="States"/> covers.</summary>
    public static Outlines Countries => BuiltInCountries.Value;

    public static JsonSerializerOptions GeoJson => Dialect.Value;

    /// <exception cref="BadInputException">The file cannot be read, or holds no polygons.</exception>
    public static Outlines FromFile(string path)
    {
        const string Remedy = "Give --outlines a GeoJSON file of polygons, in the locales' coordinates.";
        Outlines outlines;
        try
        {
            outlines = Parse(File.ReadAllText(path));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The GeoJSON library reports a malformed shape with exceptions of many types.
            throw new BadInputException($"Cannot read outlines from {path}: {Wording.Escape(error.Message, 200)} {Remedy}", error);
        }

        return outlines.Rings.Count > 0 ? outlines : throw new BadInputException($"{path} has no polygons. {Remedy}");
    }

    /// <summary>Takes a feature collection, a feature or a bare geometry.</summary>
    public static Outlines Parse(string geoJson)
    {
        using var json = JsonDocument.Parse(geoJson);
        var root = json.RootElement;
        IEnumerable<Geometry?> shapes = (
            root.ValueKind == JsonValueKind.Object && root.TryGetProperty("type", out var type) ? type.ToString() : null
        ) switch
        {
            null => throw new JsonException("It has no GeoJSON type."),
            "FeatureCollection" => root.Deserialize<FeatureCollection>(GeoJson)!.Select(feature => feature?.Geometry),
            "Feature" => [root.Deserialize<IFeature>(GeoJson)!.Geometry],
            _ => [root.Deserialize<Geometry>(GeoJson)],
        };
        return new([
            .. shapes
                .OfType<Geometry>()
                .SelectMany(PolygonExtracter.GetPolygons)
                .Cast<Polygon>()
                .SelectMany(polygon => polygon.Holes.Prepend(polygon.Shell))
                .Select(ring => ring.Coordinates)
                .Where(ring => ring.Length > 3 && Array.TrueForAll(ring, point => point.IsValid)),
        ]);
    }

    /// <summary>Reads what tools/outlines writes. That is many times quicker than GeoJSON, and every <c>score</c> pays for it.</summary>
    private static Outlines Unpack(string name)
    {
        var (rings, ring) = (new List<Coordinate[]>(), new List<Coordinate>());
        ReadOnlySpan<byte> text = Embedded.Bytes(name);
        for (int x = 0, y = 0; !text.IsEmpty; )
        {
            x += Next(ref text, out _);
            y += Next(ref text, out var endsRing);
            ring.Add(new Coordinate(x / 100.0, y / 100.0));
            if (endsRing)
            {
                rings.Add([.. ring]);
                ring.Clear();
                x = y = 0;
            }
        }

        return new Outlines(rings);
    }

    private static int Next(ref ReadOnlySpan<byte> text, out bool endsLine)
    {
        var value = Utf8Parser.TryParse(text, out int number, out var length)
            ? number
            : throw new InvalidDataException("The built-in outlines are damaged.");
        endsLine = text[length] == '\n';
        text = text[(length + 1)..];
        return value;
    }
}
