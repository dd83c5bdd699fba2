using System.Text.Json.Serialization;

namespace GotEval.Contracts;

/// <summary>A reason why neither of two models is called better.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Caveat>))]
public enum Caveat
{
    /// <summary>Emd or energy points the other way, or energy cannot confirm a lead that thin demand could explain.</summary>
    [JsonStringEnumMemberName("measures_disagree")]
    MeasuresDisagree,

    /// <summary>Some cells were scored on different locales, because one model left some unknown.</summary>
    [JsonStringEnumMemberName("locales_differ")]
    LocalesDiffer,

    /// <summary>One model scored under 90% of the demand that the other did, or left out enough to explain its lead.</summary>
    [JsonStringEnumMemberName("coverage_differs")]
    CoverageDiffers,

    /// <summary>WAPE leaves out much of a forecast, for products with no actuals, and nobody has said whether those sold nothing.</summary>
    [JsonStringEnumMemberName("unsold_cells")]
    UnsoldCells,
}
