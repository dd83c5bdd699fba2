using System.Text;
using System.Text.Json;
using GotEval.Input.Fields;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace GotEval.Input.Formats.Json;

/// <summary>GeoJSON features as a locale table: their properties, their id, and the longitude and latitude of their centres.</summary>
internal sealed class GeoJsonTable : Table
{
    /// <summary>The first two columns are longitude and latitude.</summary>
    private const int FirstProperty = 2;

    private static readonly JsonSerializerOptions Geometries = new()
    {
        Converters = { new GeoJsonConverterFactory() },
        AllowTrailingCommas = true,
    };

    private readonly JsonDocument _document;
    private readonly JsonElement[] _features;
    private readonly JsonFields _fields = new();
    private Coordinate? _centre;

    public GeoJsonTable(Stream stream, Encoding encoding, FileReading file)
        : base(file)
    {
        file.LineWord = "feature";
        file.Describe("format", "GeoJSON");
        _document = WholeJson.Parse(stream, encoding, file, "GeoJSON", "GeoJSON must be one FeatureCollection: export it again.");
        var features = Member(_document.RootElement, "features") is { ValueKind: JsonValueKind.Array } listed
            ? listed
            : _document.RootElement;
        _features = features.ValueKind == JsonValueKind.Array ? [.. features.EnumerateArray()] : [features];
        while (MoveNext())
        {
            RequireFewColumns(_fields.Names.Count);
            _fields.Remember(this);
        }

        // The geometry says where a locale is, whatever coordinates its properties repeat.
        var coordinates = new[] { Role.Latitude, Role.Longitude }.SelectMany(ColumnNames.Tiers).SelectMany(names => names).ToHashSet();
        Header = ["longitude", "latitude", .. _fields.Names.Select(name => coordinates.Contains(ColumnNames.Fold(name)) ? "" : name)];
        Line = 0;
    }

    public override bool MoveNext()
    {
        if (Line == _features.Length)
        {
            return false;
        }

        var feature = _features[Line++];
        _fields.Clear();
        var properties = Member(feature, "properties");
        if (properties.ValueKind == JsonValueKind.Object)
        {
            _fields.Add(properties, this);
        }

        if (Member(feature, "id") is { ValueKind: not JsonValueKind.Undefined } id)
        {
            _fields.Add("feature_id", id, this);
        }

        var geometry = Member(feature, "geometry");
        _centre = null;
        Outline =
            Member(geometry, "type").ToString() is "Polygon" or "MultiPolygon" && Header.Count > 0
                ? JsonSerializer.Serialize(geometry)
                : null;
        return true;
    }

    public override ReadOnlySpan<char> Text(int column) =>
        column >= FirstProperty ? Checked(_fields.Text(column - FirstProperty, this), column) : FieldText.Of(Centre()[column]);

    public override bool TryGetNumber(int column, out double number)
    {
        if (column >= FirstProperty)
        {
            return _fields.TryGetNumber(column - FirstProperty, out number);
        }

        number = Centre()[column];
        return true;
    }

    public override ColumnContent ContentOf(int column) =>
        column >= FirstProperty ? _fields.ContentOf(column - FirstProperty) : ColumnContent.Numbers;

    public override IReadOnlyList<string> Head(int column) => column >= FirstProperty ? _fields.Head(column - FirstProperty) : [];

    public override ReadOnlySpan<char> TextOrEmpty(int column) =>
        column >= FirstProperty && _fields.IsNested(column - FirstProperty) ? [] : Text(column);

    public override void Dispose()
    {
        _document.Dispose();
        base.Dispose();
    }

    private static JsonElement Member(JsonElement json, string name) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(name, out var member) ? member : default;

    /// <summary>The centroid by area. A shape that straddles the date line, as Alaska does, is first made whole.</summary>
    private static Coordinate CentreOf(Geometry shape)
    {
        var points = shape.Coordinates;
        var straddles =
            shape.EnvelopeInternal is { Width: > 180, MinX: >= -180, MaxX: <= 180 } bounds
            && points.Max(point => (point.X + 360) % 360) - points.Min(point => (point.X + 360) % 360) < Math.Min(bounds.Width, 270);
        if (straddles)
        {
            shape.Apply(new Eastwards());
        }

        var centre = shape.Centroid.Coordinate;
        return new Coordinate(straddles && centre.X > 180 ? centre.X - 360 : centre.X, centre.Y);
    }

    private Coordinate Centre()
    {
        try
        {
            return _centre ??=
                Member(_features[Line - 1], "geometry") is { ValueKind: JsonValueKind.Object } json
                && json.Deserialize<Geometry>(Geometries) is { IsEmpty: false } shape
                    ? CentreOf(shape)
                    : new Coordinate(double.NaN, double.NaN);
        }
        catch (Exception e) when (IsDamage(e))
        {
            throw File.Error(
                Line,
                null,
                $"the geometry is not valid GeoJSON ({Wording.Escape(e.Message, 120)}). Repair it, or give a table of coordinates."
            );
        }
    }

    private sealed class Eastwards : IEntireCoordinateSequenceFilter
    {
        public bool Done => false;

        public bool GeometryChanged => true;

        public void Filter(CoordinateSequence seq)
        {
            for (var i = 0; i < seq.Count; i++)
            {
                seq.SetX(i, (seq.GetX(i) + 360) % 360);
            }
        }
    }
}
