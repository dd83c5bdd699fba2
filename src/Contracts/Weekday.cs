using System.Text.Json.Serialization;

namespace GotEval.Contracts;

/// <summary>The day on which weeks start. Week 1 is the first with four days in its year.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Weekday>))]
public enum Weekday
{
    /// <summary>As in ISO 8601.</summary>
    [JsonStringEnumMemberName("monday")]
    Monday,

    /// <summary>Weeks end on Monday.</summary>
    [JsonStringEnumMemberName("tuesday")]
    Tuesday,

    /// <summary>Weeks end on Tuesday.</summary>
    [JsonStringEnumMemberName("wednesday")]
    Wednesday,

    /// <summary>Weeks end on Wednesday.</summary>
    [JsonStringEnumMemberName("thursday")]
    Thursday,

    /// <summary>Weeks end on Thursday.</summary>
    [JsonStringEnumMemberName("friday")]
    Friday,

    /// <summary>Weeks end on Friday.</summary>
    [JsonStringEnumMemberName("saturday")]
    Saturday,

    /// <summary>As in the CDC's epidemiological weeks.</summary>
    [JsonStringEnumMemberName("sunday")]
    Sunday,
}
