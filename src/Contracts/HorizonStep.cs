using System.Text.Json.Serialization;

namespace GotEval.Contracts;

/// <summary>The unit in which the time from a cutoff to a period is counted.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<HorizonStep>))]
public enum HorizonStep
{
    /// <summary>Days, rounded up.</summary>
    [JsonStringEnumMemberName("day")]
    Day,

    /// <summary>Weeks, rounded up.</summary>
    [JsonStringEnumMemberName("week")]
    Week,

    /// <summary>Calendar months.</summary>
    [JsonStringEnumMemberName("month")]
    Month,
}
