using System.Text;
using System.Text.Json;
using GotEval.Contracts;

namespace GotEval.Input.Places;

/// <summary>Writes the locales' polygons for maps: a GeoJSON feature collection in which each feature's <c>id</c> is a locale's.</summary>
internal static class Outlines
{
    public static string Write(IEnumerable<(Locale Locale, string? Geometry)> locales)
    {
        var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            json.WriteString("type", "FeatureCollection");
            json.WriteStartArray("features");
            foreach (var (locale, geometry) in locales.Where(locale => locale.Geometry is not null))
            {
                json.WriteStartObject();
                json.WriteString("type", "Feature");
                json.WriteString("id", locale.Id);
                json.WriteStartObject("properties");
                json.WriteString("locale", locale.Id);
                json.WriteEndObject();
                json.WritePropertyName("geometry");
                json.WriteRawValue(geometry!);
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length);
    }
}
