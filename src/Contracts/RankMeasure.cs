using System.Text.Json.Serialization;

namespace GotEval.Contracts;

/// <summary>The measure by which models are ranked.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<RankMeasure>))]
public enum RankMeasure
{
    /// <summary>The distance that the run's solver computes, which is GOT unless another was chosen.</summary>
    [JsonStringEnumMemberName("got")]
    Got,

    /// <summary>The energy score, which stays fair however thin the demand.</summary>
    [JsonStringEnumMemberName("energy")]
    Energy,

    /// <summary>The earth mover's distance.</summary>
    [JsonStringEnumMemberName("emd")]
    Emd,

    /// <summary>The weighted absolute percentage error.</summary>
    [JsonStringEnumMemberName("wape")]
    Wape,
}
