using System.Text.Json.Serialization;

namespace GotEval.Contracts;

/// <summary>The demand that the threshold on coverage divides by.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<CoverageBasis>))]
public enum CoverageBasis
{
    /// <summary>The actual demand in the model's own cells.</summary>
    [JsonStringEnumMemberName("own")]
    Own,

    /// <summary>All actual demand, that of products which the model did not forecast included.</summary>
    [JsonStringEnumMemberName("all")]
    All,
}
