using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace GotEval.Contracts;

/// <summary>A length of time as users write it, such as <c>4h</c> or <c>35d</c>.</summary>
internal sealed class Duration : JsonConverter<TimeSpan>
{
    /// <summary>No m, which some would read as minutes and others as months.</summary>
    private static readonly (string Name, long Seconds)[] Units = [("w", 604_800), ("d", 86_400), ("h", 3600), ("min", 60), ("s", 1)];

    public static TimeSpan? TryRead(string text)
    {
        var unit = text.TrimStart("0123456789".ToCharArray());
        return
            Array.Find(Units, known => known.Name == unit).Seconds is > 0 and var seconds
            && int.TryParse(text[..^unit.Length], CultureInfo.InvariantCulture, out var count)
            && count * seconds < TimeSpan.MaxValue.TotalSeconds
            ? TimeSpan.FromSeconds(count * seconds)
            : null;
    }

    /// <exception cref="BadInputException">The text is no length of time.</exception>
    public static TimeSpan? Of(string option, string? text) =>
        text is null
            ? null
            : TryRead(text)
                ?? throw new BadInputException(
                    $"{option} cannot be '{text}'. Give a whole number with s, min, h, d or w, such as 4h or 35d."
                );

    public static string TextOf(TimeSpan length)
    {
        var seconds = (long)length.TotalSeconds;
        var unit = Units.Skip(1).First(known => seconds % known.Seconds == 0);
        return string.Create(CultureInfo.InvariantCulture, $"{seconds / unit.Seconds}{unit.Name}");
    }

    public override TimeSpan Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        TryRead(reader.GetString() ?? "") ?? throw new JsonException("The text is not a length of time such as 4h.");

    public override void Write(Utf8JsonWriter writer, TimeSpan value, JsonSerializerOptions options) =>
        writer.WriteStringValue(TextOf(value));
}
