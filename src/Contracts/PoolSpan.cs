using System.Text.Json.Serialization;

namespace GotEval.Contracts;

/// <summary>The span over which both sides are added up before scoring.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<PoolSpan>))]
public enum PoolSpan
{
    /// <summary>Periods are scored as they are, even where the two sides seem to differ in step.</summary>
    [JsonStringEnumMemberName("none")]
    None,

    /// <summary>Weeks, each labelled with its first day.</summary>
    [JsonStringEnumMemberName("week")]
    Week,

    /// <summary>Calendar months, labelled as <c>2025-01</c>.</summary>
    [JsonStringEnumMemberName("month")]
    Month,

    /// <summary>Calendar quarters, labelled as <c>2025-Q1</c>.</summary>
    [JsonStringEnumMemberName("quarter")]
    Quarter,
}
