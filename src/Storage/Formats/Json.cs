using System.Text.Json;
using System.Text.Json.Serialization;
using GotEval.Contracts;

namespace GotEval.Storage.Formats;

/// <summary>The one JSON dialect of stored records, <c>run.json</c> and the HTTP API.</summary>
internal static class Json
{
    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions());

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;

        // Demand near the largest double overflows a sum of squares, which must not make a run unwritable.
        options.NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false));
        options.Converters.Add(new PeriodConverter());
        options.Converters.Add(new AggregateConverter());
        return options;
    }

    /// <summary>An enum member as JSON, CSV and messages spell it.</summary>
    public static string NameOf<T>(T value)
        where T : struct, Enum => Spellings<T>.Of[value];

    private static class Spellings<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> Of = Enum.GetValues<T>()
            .ToDictionary(value => value, value => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()));
    }

    private sealed class PeriodConverter : JsonConverter<Period>
    {
        public override Period Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(reader.GetString() ?? throw new JsonException("A period must be text."));

        public override void Write(Utf8JsonWriter writer, Period value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.Label);
    }
}
