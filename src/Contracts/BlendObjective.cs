using System.Text.Json.Serialization;

namespace GotEval.Contracts;

/// <summary>What the weights of a blend are fitted to.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<BlendObjective>))]
public enum BlendObjective
{
    /// <summary>The distance that demand must be moved. On thin demand it favours the middle of the map.</summary>
    [JsonStringEnumMemberName("got")]
    Got,

    /// <summary>The energy score, which stays fair however thin the demand.</summary>
    [JsonStringEnumMemberName("energy")]
    Energy,
}
