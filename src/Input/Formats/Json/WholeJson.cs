using System.Text;
using System.Text.Json;
using GotEval.Input.Fields;
using GotEval.Input.Tables;

namespace GotEval.Input.Formats.Json;

/// <summary>Parses a file that is one JSON document, and so cannot be read a record at a time.</summary>
internal static class WholeJson
{
    public static JsonDocument Parse(Stream stream, Encoding encoding, FileReading file, string kind, string remedy)
    {
        if (stream.Length > InputLimits.GeoJsonBytes)
        {
            throw file.Error(
                $"is over {InputLimits.GeoJsonBytes >> 20} MB, which is the limit for {kind}. "
                    + "Simplify any outlines, or save its rows as CSV."
            );
        }

        try
        {
            using var text = TextDecoding.Open(stream, encoding);
            return JsonDocument.Parse(text.ReadToEnd(), JsonRecords.Lenient);
        }
        catch (JsonException e)
        {
            throw file.Error($"is not valid JSON at line {e.LineNumber + 1}. {remedy}", e);
        }
    }
}
