using System.Text.Json.Serialization;

namespace GotEval.Contracts;

/// <summary>How a model stands against the baseline.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Verdict>))]
public enum Verdict
{
    /// <summary>It is the baseline.</summary>
    [JsonStringEnumMemberName("baseline")]
    Baseline,

    /// <summary>It is better beyond chance, and no caveat applies.</summary>
    [JsonStringEnumMemberName("better")]
    Better,

    /// <summary>It is worse beyond chance, and no caveat applies.</summary>
    [JsonStringEnumMemberName("worse")]
    Worse,

    /// <summary>The difference could be chance, or a caveat applies.</summary>
    [JsonStringEnumMemberName("unclear")]
    Unclear,

    /// <summary>They score the same on the shared cells.</summary>
    [JsonStringEnumMemberName("tied")]
    Tied,

    /// <summary>There are too few periods and products for an interval.</summary>
    [JsonStringEnumMemberName("too_little_data")]
    TooLittleData,

    /// <summary>They scored no cell on the same locales.</summary>
    [JsonStringEnumMemberName("no_shared_cells")]
    NoSharedCells,
}
