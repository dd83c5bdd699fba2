using System.Text.Json.Serialization;

namespace GotEval.Contracts;

/// <summary>What it means when a locale, or a whole product, has no row.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<AbsentRule>))]
public enum AbsentRule
{
    /// <summary>Its value is zero.</summary>
    [JsonStringEnumMemberName("zero")]
    Zero,

    /// <summary>Its value is not known, so it is left out.</summary>
    [JsonStringEnumMemberName("unknown")]
    Unknown,
}
