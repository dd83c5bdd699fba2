using System.Text.Json;
using System.Text.Json.Serialization;
using GotEval.Contracts;

namespace GotEval.Storage.Formats;

/// <summary>An aggregate in JSON: its key and counts, then each figure under the name of its column.</summary>
internal sealed class AggregateConverter : JsonConverter<Aggregate>
{
    /// <summary>The rows of a table have the same names, and share the array. Any thread may replace it.</summary>
    private string[] _lastNames = [];

    public override Aggregate Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var row = new Aggregate(default, null, 0, 0, 0);
        var (names, values) = (new List<string>(), new List<double>());
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.GetString()!;
            reader.Read();
            switch (name)
            {
                case "series":
                    row = row with { Series = JsonSerializer.Deserialize<Series>(ref reader, options) };
                    break;
                case "period":
                    row = row with { Period = reader.GetString() is { } label ? new Period(label) : null };
                    break;
                case "cells":
                    row = row with { Cells = reader.GetInt64() };
                    break;
                case "scored":
                    row = row with { Scored = reader.GetInt64() };
                    break;
                case "actual_total":
                    row = row with { ActualTotal = ReadNumber(ref reader, options) };
                    break;
                default:
                    names.Add(string.Intern(name));
                    values.Add(ReadNumber(ref reader, options));
                    break;
            }
        }

        var shared = _lastNames;
        shared = _lastNames = shared.SequenceEqual(names) ? shared : [.. names];
        return row with { Figures = new Figures(shared, values.ToArray()) };
    }

    public override void Write(Utf8JsonWriter writer, Aggregate value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        Write("series", value.Series);
        writer.WriteString("period", value.Period?.Label);
        writer.WriteNumber("cells", value.Cells);
        writer.WriteNumber("scored", value.Scored);
        Write("actual_total", value.ActualTotal);
        foreach (var name in value.Figures.Names)
        {
            Write(name, value.Figures[name]);
        }

        writer.WriteEndObject();

        void Write<T>(string name, T figure)
        {
            writer.WritePropertyName(name);
            JsonSerializer.Serialize(writer, figure, options);
        }
    }

    private static double ReadNumber(ref Utf8JsonReader reader, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Number
            ? reader.GetDouble()
            : JsonSerializer.Deserialize<double?>(ref reader, options) ?? double.NaN;
}
